#include "support/workers.hpp"

#include <algorithm>
#include <exception>
#include <future>
#include <mutex>
#include <utility>
#include <vector>

namespace seamargin {
namespace {

constexpr auto kPollInterval = std::chrono::milliseconds(50);

struct Stopped : std::exception {};

}  // namespace

Workers::Workers(int threads, std::function<void()> poll)
    : threads_(std::max(threads, 1)), poll_(std::move(poll)) {}

void Workers::checkpoint() {
  if (stopping_.load(std::memory_order_relaxed)) throw Stopped();
  if (std::this_thread::get_id() != owner_) return;
  const auto now = Clock::now();
  if (now - last_poll_ < kPollInterval) return;
  last_poll_ = now;
  poll_();
}

void Workers::run(int count, const std::function<void(int, int)>& job) {
  std::atomic<int> next = 0;
  std::exception_ptr failure;
  std::mutex failure_lock;
  const auto guarded = [&](const auto& work) {
    try {
      work();
    } catch (...) {
      // The first failure is the cause; the others are only threads that it stopped.
      const std::scoped_lock lock(failure_lock);
      if (!failure) failure = std::current_exception();
      stopping_ = true;
    }
  };
  const auto drain = [&](int worker) {
    guarded([&] {
      for (int index = next++; index < count; index = next++) {
        checkpoint();
        job(index, worker);
      }
    });
  };

  std::vector<std::future<void>> others;
  for (int worker = 1; worker < std::min(threads_, count); ++worker) {
    others.push_back(std::async(std::launch::async, drain, worker));
  }
  drain(0);
  for (auto& other : others) {
    while (other.wait_for(kPollInterval) != std::future_status::ready) guarded([&] { checkpoint(); });
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace seamargin
