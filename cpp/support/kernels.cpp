#include "support/kernels.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <limits>

#include "probability/simd.hpp"

namespace seamargin::kernels {
namespace {

// Separate running sums fix the order of the additions, so the compiler may vectorise them.
SEAMARGIN_INLINE double lane_dot(const double* a, const double* b, Size size) {
  constexpr Size kLanes = 8;
  std::array<double, kLanes> lane{};
  Size i = 0;
  for (; i + kLanes <= size; i += kLanes) {
    for (Size j = 0; j < kLanes; ++j) lane[j] += a[i + j] * b[i + j];
  }
  double sum = ((lane[0] + lane[4]) + (lane[2] + lane[6])) + ((lane[1] + lane[5]) + (lane[3] + lane[7]));
  for (; i < size; ++i) sum += a[i] * b[i];
  return sum;
}

template <Size Rows>
SEAMARGIN_INLINE void subtract_block(double* __restrict y, const double* __restrict a, Size stride,
                                     const double* __restrict x, Size columns) {
  std::array<double, Rows> sums;
#pragma GCC unroll 64
  for (Size i = 0; i < Rows; ++i) sums[i] = y[i];
  for (Size k = 0; k < columns; ++k, a += stride) {
#pragma GCC unroll 64
    for (Size i = 0; i < Rows; ++i) sums[i] -= a[i] * x[k];
  }
#pragma GCC unroll 64
  for (Size i = 0; i < Rows; ++i) y[i] = sums[i];
}

}  // namespace

SEAMARGIN_VECTORISED void subtract_columns(double* __restrict y, const double* __restrict a, Size stride,
                                           Size rows, const double* __restrict x, Size columns) {
  // A block of y stays in registers while all the columns pass.
  Size i = 0;
  for (; i + 64 <= rows; i += 64) subtract_block<64>(y + i, a + i, stride, x, columns);
  for (; i + 32 <= rows; i += 32) subtract_block<32>(y + i, a + i, stride, x, columns);
  for (; i + 8 <= rows; i += 8) subtract_block<8>(y + i, a + i, stride, x, columns);
  for (; i < rows; ++i) subtract_block<1>(y + i, a + i, stride, x, columns);
}

SEAMARGIN_VECTORISED void column_dots(double* __restrict out, const double* a, Size stride, Size rows,
                                      const double* y, Size columns) {
  for (Size k = 0; k < columns; ++k) out[k] = lane_dot(a + k * stride, y, rows);
}

SEAMARGIN_VECTORISED double dot(const double* a, const double* b, Size size) { return lane_dot(a, b, size); }

SEAMARGIN_VECTORISED Size index_of_least(const double* values, Size size) {
  // Doubles compare as these integers do, and a compiler will vectorise a minimum of integers.
  const auto ordered = [](double value) {
    const auto bits = std::bit_cast<std::int64_t>(value);
    return bits < 0 ? std::numeric_limits<std::int64_t>::min() - bits : bits;
  };
  std::int64_t least = std::numeric_limits<std::int64_t>::max();
  for (Size i = 0; i < size; ++i) least = std::min(least, ordered(values[i]));
  Size first = size;
  for (Size i = 0; i < size; ++i) first = std::min(first, ordered(values[i]) == least ? i : size);
  return first;
}

SEAMARGIN_VECTORISED void rotate(double* __restrict a, double* __restrict b, Size size, double c, double s) {
  for (Size i = 0; i < size; ++i) {
    const double first = a[i];
    a[i] = c * first + s * b[i];
    b[i] = c * b[i] - s * first;
  }
}

SEAMARGIN_VECTORISED void solve_upper(double* __restrict y, const double* __restrict r, Size stride,
                                      Size size) {
  for (Size k = size - 1; k >= 0; --k) {
    const double value = y[k] / r[k + k * stride];
    y[k] = value;
    for (Size i = 0; i < k; ++i) y[i] -= r[i + k * stride] * value;
  }
}

}  // namespace seamargin::kernels
