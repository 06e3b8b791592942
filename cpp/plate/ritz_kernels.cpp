#include "plate/ritz_kernels.hpp"

#include <algorithm>
#include <array>

#include "support/pack.hpp"

namespace seamargin::ritz {
namespace {

using Triple = std::array<double, 3>;

SEAMARGIN_INLINE Triple times(const double* matrix, Size points, const Triple& v) {
  const double xx = matrix[0], xy = matrix[points], xs = matrix[2 * points];
  const double yy = matrix[3 * points], ys = matrix[4 * points], ss = matrix[5 * points];
  return {xx * v[0] + xy * v[1] + xs * v[2], xy * v[0] + yy * v[1] + ys * v[2],
          xs * v[0] + ys * v[1] + ss * v[2]};
}

}  // namespace

// Twelve sums stay in registers. A block that overhangs repeats the last column.
SEAMARGIN_VECTORISED void column_products(double* __restrict out, Size stride, const double* a,
                                          Size a_columns, const double* b, Size b_columns, Size length,
                                          bool lower) {
  constexpr Size kRows = 4, kColumns = 3;
  for (Size j = 0; j < b_columns; j += kColumns) {
    for (Size i = lower ? j : 0; i < a_columns; i += kRows) {
      std::array<Size, kRows> row{};
      std::array<Size, kColumns> column{};
      for (Size r = 0; r < kRows; ++r) row[r] = std::min(i + r, a_columns - 1);
      for (Size c = 0; c < kColumns; ++c) column[c] = std::min(j + c, b_columns - 1);
      std::array<Pack, kRows * kColumns> sums;
      for (Size k = 0; k < length; k += 4) {
        SEAMARGIN_UNROLL_LOOP
        for (Size c = 0; c < kColumns; ++c) {
          Pack right;
          right.load(b + column[c] * length + k);
          SEAMARGIN_UNROLL_LOOP
          for (Size r = 0; r < kRows; ++r) sums[c * kRows + r].add_product(a + row[r] * length + k, right);
        }
      }
      SEAMARGIN_UNROLL_LOOP
      for (Size n = 0; n < kRows * kColumns; ++n)
        out[row[n % kRows] + column[n / kRows] * stride] = sums[n].sum();
    }
  }
}

SEAMARGIN_VECTORISED void stretch_response(double* __restrict forces, const double* __restrict strains,
                                           Size columns, Size points, const double* __restrict tangent) {
  for (Size k = 0; k < columns; ++k, forces += 3 * points, strains += 3 * points) {
    SEAMARGIN_INDEPENDENT_LOOP
    for (Size p = 0; p < points; ++p) {
      const Triple force =
          times(tangent + p, points, {strains[p], strains[points + p], strains[2 * points + p]});
      for (Size c = 0; c < 3; ++c) forces[c * points + p] = force[c];
    }
  }
}

SEAMARGIN_VECTORISED void bend_response(double* __restrict forces, double* __restrict actions,
                                        const double* __restrict shapes, Size columns, Size points,
                                        const double* __restrict tangent, const double* __restrict slopes,
                                        const double* __restrict resultants) {
  for (Size k = 0; k < columns; ++k, forces += 3 * points, actions += 5 * points, shapes += 5 * points) {
    SEAMARGIN_INDEPENDENT_LOOP
    for (Size p = 0; p < points; ++p) {
      const double wx = slopes[p], wy = slopes[points + p], dx = shapes[p], dy = shapes[points + p];
      const Triple strain{wx * dx, wy * dy, wx * dy + wy * dx};
      const Triple curvature{shapes[2 * points + p], shapes[3 * points + p], shapes[4 * points + p]};
      const double* coupling = tangent + 6 * points + p;
      Triple force = times(tangent + p, points, strain);
      const Triple coupled_force = times(coupling, points, curvature);
      const Triple moment = times(tangent + 12 * points + p, points, curvature);
      const Triple coupled_moment = times(coupling, points, strain);
      SEAMARGIN_UNROLL_LOOP
      for (Size c = 0; c < 3; ++c) {
        force[c] += coupled_force[c];
        forces[c * points + p] = force[c];
        actions[(2 + c) * points + p] = moment[c] + coupled_moment[c];
      }
      const double nx = resultants[p], ny = resultants[points + p], ns = resultants[2 * points + p];
      actions[p] = force[0] * wx + force[2] * wy + nx * dx + ns * dy;
      actions[points + p] = force[1] * wy + force[2] * wx + ny * dy + ns * dx;
    }
  }
}

}  // namespace seamargin::ritz
