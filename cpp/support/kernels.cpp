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
inline double lane_dot(const double* a, const double* b, Size size) {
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

}  // namespace

SEAMARGIN_VECTORISED void subtract_columns(double* __restrict y, const double* __restrict a, Size stride,
                                           Size rows, const double* __restrict x, Size columns) {
  Size k = 0;
  for (; k + 4 <= columns; k += 4) {
    const double* first = a + k * stride;
    for (Size i = 0; i < rows; ++i) {
      y[i] = y[i] - first[i] * x[k] - first[i + stride] * x[k + 1] - first[i + 2 * stride] * x[k + 2] -
             first[i + 3 * stride] * x[k + 3];
    }
  }
  for (; k < columns; ++k) {
    for (Size i = 0; i < rows; ++i) y[i] -= a[i + k * stride] * x[k];
  }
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
