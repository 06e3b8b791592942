#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <memory>
#include <thread>
#include <utility>
#include <vector>

namespace seamargin {

using Clock = std::chrono::steady_clock;

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(Clock::now() - start_).count();
  }

 private:
  Clock::time_point start_ = Clock::now();
};

// Runs numbered jobs on threads, and lets the caller interrupt them.
class Workers {
 public:
  // `poll` runs on the creating thread about 20 times a second, and throws to stop the work.
  Workers(int threads, std::function<void()> poll);

  [[nodiscard]] int threads() const { return threads_; }

  // Calls job(index, worker) for each index below `count`; `worker` is below threads().
  void run(int count, const std::function<void(int, int)>& job);

  // Long loops call this, from any thread. It throws once the work is to stop.
  void checkpoint();

 private:
  int threads_;
  std::function<void()> poll_;
  std::thread::id owner_ = std::this_thread::get_id();
  Clock::time_point last_poll_ = Clock::now();
  std::atomic<bool> stopping_ = false;
};

// One object for each worker, made when that worker first needs it.
template <typename Tool>
class PerWorker {
 public:
  PerWorker(const Workers& workers, std::function<std::unique_ptr<Tool>()> make)
      : make_(std::move(make)), tools_(workers.threads()) {}

  Tool& operator[](int worker) {
    if (!tools_[worker]) tools_[worker] = make_();
    return *tools_[worker];
  }

 private:
  std::function<std::unique_ptr<Tool>()> make_;
  std::vector<std::unique_ptr<Tool>> tools_;
};

}  // namespace seamargin
