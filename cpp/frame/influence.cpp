#include "frame/influence.hpp"

#include <exception>

#include "support/kernels.hpp"

namespace seamargin {
namespace {

constexpr std::size_t kMostStoredValues = std::size_t{1} << 26;  // 512 MB

}  // namespace

void Influence::add_column(int force, double amount, double* self_stress) const {
  std::exception_ptr failure;  // some libraries deadlock when call_once is left by an exception
  std::call_once(once_[force], [&] {
    try {
      if (stored_.fetch_add(columns_.size()) < kMostStoredValues) columns_[force] = solve_(force);
    } catch (...) {
      failure = std::current_exception();
    }
  });
  if (failure) std::rethrow_exception(failure);
  const auto add = [&, negated = -amount](const Vector& column) {
    kernels::subtract_columns(self_stress, column.data(), 0, column.size(), &negated, 1);
  };
  if (columns_[force].size() > 0) {
    add(columns_[force]);
  } else {
    add(solve_(force));
  }
}

}  // namespace seamargin
