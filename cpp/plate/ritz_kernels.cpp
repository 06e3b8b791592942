#include "plate/ritz_kernels.hpp"

#include "support/pack.hpp"

namespace seamargin::ritz {
namespace {

using Triple = std::array<double, 3>;

SEAMARGIN_INLINE Triple times(const double* m, const Triple& v) {
  return {m[0] * v[0] + m[1] * v[1] + m[2] * v[2], m[1] * v[0] + m[3] * v[1] + m[4] * v[2],
          m[2] * v[0] + m[4] * v[1] + m[5] * v[2]};
}

#if defined(__GNUC__) && defined(__x86_64__)
// Eight doubles in one register, where the processor has such.
struct WidePack {
  using Lanes = double __attribute__((vector_size(64), aligned(8), may_alias));
  SEAMARGIN_INLINE void load(const double* from) { lanes = *reinterpret_cast<const Lanes*>(from); }
  SEAMARGIN_INLINE void store(double* to) const { *reinterpret_cast<Lanes*>(to) = lanes; }
  SEAMARGIN_INLINE void add_product(const double* a, double b) {
    lanes += *reinterpret_cast<const Lanes*>(a) * b;
  }
  Lanes lanes{};
};
SEAMARGIN_INLINE bool has_wide_packs() { return __builtin_cpu_supports("avx512dq"); }
#else
using WidePack = Pack;
bool has_wide_packs() { return false; }
#endif

// The sums of a tile stay in registers.
template <typename Sum, Size Packs, Size Columns>
SEAMARGIN_INLINE void multiply_tile(double* out, Size stride, const double* a, Size a_stride, const double* b,
                                    Size depth, bool add) {
  constexpr Size kLanes = sizeof(Sum) / sizeof(double);
  std::array<Sum, Packs * Columns> sums;
  if (add) {
    SEAMARGIN_UNROLL_LOOP
    for (Size n = 0; n < Packs * Columns; ++n) sums[n].load(out + n % Packs * kLanes + n / Packs * stride);
  }
  for (Size k = 0; k < depth; ++k, a += a_stride) {
    SEAMARGIN_UNROLL_LOOP
    for (Size n = 0; n < Packs * Columns; ++n)
      sums[n].add_product(a + n % Packs * kLanes, b[k + n / Packs * depth]);
  }
  SEAMARGIN_UNROLL_LOOP
  for (Size n = 0; n < Packs * Columns; ++n) sums[n].store(out + n % Packs * kLanes + n / Packs * stride);
}

template <typename Sum, Size Packs>
SEAMARGIN_INLINE void multiply_rows(const Block& out, Size& row, const double* a, Size a_stride,
                                    const double* b, Size depth, bool add) {
  constexpr Size kRows = Packs * sizeof(Sum) / sizeof(double);
  for (; row + kRows <= out.rows; row += kRows) {
    for (Size j = 0; j < out.columns;) {
      double* to = out.values + row + j * out.stride;
      if (j + 4 <= out.columns) {
        multiply_tile<Sum, Packs, 4>(to, out.stride, a + row, a_stride, b + j * depth, depth, add);
        j += 4;
      } else if (j + 2 <= out.columns) {
        multiply_tile<Sum, Packs, 2>(to, out.stride, a + row, a_stride, b + j * depth, depth, add);
        j += 2;
      } else {
        multiply_tile<Sum, Packs, 1>(to, out.stride, a + row, a_stride, b + j * depth, depth, add);
        j += 1;
      }
    }
  }
}

}  // namespace

SEAMARGIN_VECTORISED void multiply(const Block& out, const double* a, Size a_stride, const double* b,
                                   Size depth, bool add) {
  Size row = 0;
  if (has_wide_packs()) {
    multiply_rows<WidePack, 4>(out, row, a, a_stride, b, depth, add);
    multiply_rows<WidePack, 2>(out, row, a, a_stride, b, depth, add);
  }
  multiply_rows<Pack, 2>(out, row, a, a_stride, b, depth, add);
}

SEAMARGIN_VECTORISED void stretch_response(const PointState& __restrict point,
                                           const double* __restrict strains, Size count,
                                           double* __restrict forces, Size gap) {
  SEAMARGIN_INDEPENDENT_LOOP
  for (Size k = 0; k < count; ++k) {
    const Triple force =
        times(point.tangent.data(), {strains[k], strains[count + k], strains[2 * count + k]});
    for (Size c = 0; c < 3; ++c) forces[c * gap + k] = force[c];
  }
}

SEAMARGIN_VECTORISED void bend_response(const PointState& __restrict point, const double* __restrict shapes,
                                        Size count, double* __restrict forces, Size gap,
                                        double* __restrict actions, Size action_gap) {
  const auto [wx, wy] = point.slope;
  const auto [nx, ny, ns] = point.force;
  SEAMARGIN_INDEPENDENT_LOOP
  for (Size k = 0; k < count; ++k) {
    const double dx = shapes[k], dy = shapes[count + k];
    const Triple strain{wx * dx, wy * dy, wx * dy + wy * dx};
    const Triple curvature{shapes[2 * count + k], shapes[3 * count + k], shapes[4 * count + k]};
    Triple force = times(point.tangent.data(), strain);
    const Triple coupled_force = times(&point.tangent[6], curvature);
    const Triple coupled_moment = times(&point.tangent[6], strain);
    const Triple moment = times(&point.tangent[12], curvature);
    SEAMARGIN_UNROLL_LOOP
    for (Size c = 0; c < 3; ++c) {
      force[c] += coupled_force[c];
      forces[c * gap + k] = force[c];
      actions[(2 + c) * action_gap + k] = moment[c] + coupled_moment[c];
    }
    actions[k] = force[0] * wx + force[2] * wy + nx * dx + ns * dy;
    actions[action_gap + k] = force[1] * wy + force[2] * wx + ny * dy + ns * dx;
  }
}

}  // namespace seamargin::ritz
