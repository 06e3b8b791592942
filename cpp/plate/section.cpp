#include "plate/section.hpp"

#include <array>
#include <cmath>

#include "probability/gauss_rule.hpp"
#include "probability/simd.hpp"

namespace seamargin::ritz {
namespace {

using Size = std::ptrdiff_t;

constexpr int kLayers = 6;
const auto kDepths = gauss_legendre<kLayers>();

// Plastic strain = kRounding q² / (1 - q) at the equivalent stress q. It rounds the knee of a perfectly
// plastic steel by 2% at the yield strain and 0.04% at twice that, so the strength has smooth derivatives.
constexpr double kRounding = 4e-4;

struct Response {
  std::array<double, 3> stress;
  std::array<double, 6> tangent;
};

// The mean stress and the deviator each have a secant modulus, which falls with `flow`, plastic strain / q.
SEAMARGIN_INLINE Response respond(double ex, double ey, double shear_strain, double poisson) {
  const double mean = (ex + ey) / 2, difference = (ex - ey) / 2, shear = shear_strain / 2;
  const double mean_squared = mean * mean + 1e-30;
  const double deviator_squared = 3 * (difference * difference + shear * shear);
  double flow = 0, bulk = 1 / (1 - poisson), rigidity = 1 / (1 + poisson), cubed = 0, softening = 0;
  SEAMARGIN_UNROLL_LOOP
  for (int pass = 0; pass < 3; ++pass) {
    // 1 / q is nearly linear in the flow, which leaves a quadratic.
    const double of_mean = bulk * bulk * mean_squared, of_deviator = rigidity * rigidity * deviator_squared;
    const double squared = of_mean + of_deviator;
    cubed = squared * std::sqrt(squared);
    softening = 0.5 * bulk * of_mean + 1.5 * rigidity * of_deviator;
    const double linear = squared - cubed - softening * flow;
    const double root = std::sqrt(linear * linear + 4 * kRounding * softening * cubed);
    flow = (root - linear) / (2 * softening);
    const double first = 1 - poisson + 0.5 * flow, second = 1 + poisson + 1.5 * flow;
    const double inverse = 1 / (first * second);
    bulk = second * inverse;
    rigidity = first * inverse;
  }
  const double loss = flow * flow / (kRounding * cubed + softening * flow * flow);
  const double along = 0.5 * bulk * bulk * mean, across = 1.5 * rigidity * rigidity;
  const double nx = along + across * difference, ny = along - across * difference, ns = across * shear;
  const double direct = (bulk + rigidity) / 2, cross = (bulk - rigidity) / 2;
  return {{bulk * mean + rigidity * difference, bulk * mean - rigidity * difference, rigidity * shear},
          {direct - loss * nx * nx, cross - loss * nx * ny, -loss * nx * ns, direct - loss * ny * ny,
           -loss * ny * ns, rigidity / 2 - loss * ns * ns}};
}

SEAMARGIN_VECTORISED void integrate(Size points, double poisson, const double* __restrict weights,
                                    const double* __restrict membrane, const double* __restrict curvature,
                                    double* __restrict resultants, double* __restrict tangent) {
  constexpr Size kCount = kLayers * kPointsInBlock;
  for (Size first = 0; first < points; first += kPointsInBlock) {
    alignas(64) double strain[3][kCount], out[9][kCount];
    for (Size c = 0; c < 3; ++c) {
      for (Size layer = 0; layer < kLayers; ++layer) {
        SEAMARGIN_KEEP_LOOP
        for (Size i = 0; i < kPointsInBlock; ++i) {
          const Size at = c * points + first + i;
          strain[c][layer * kPointsInBlock + i] = membrane[at] + kDepths.nodes[layer] / 2 * curvature[at];
        }
      }
    }
    for (Size i = 0; i < kCount; ++i) {
      const Response response = respond(strain[0][i], strain[1][i], strain[2][i], poisson);
      SEAMARGIN_UNROLL_LOOP
      for (Size c = 0; c < 3; ++c) out[c][i] = response.stress[c];
      SEAMARGIN_UNROLL_LOOP
      for (Size c = 0; c < 6; ++c) out[3 + c][i] = response.tangent[c];
    }
    for (Size c = 0; c < 9; ++c) {
      alignas(64) double moments[3][kPointsInBlock];
      SEAMARGIN_KEEP_LOOP
      for (Size i = 0; i < kPointsInBlock; ++i) {
        double sum = 0, lever = 0, inertia = 0;
        SEAMARGIN_UNROLL_LOOP
        for (Size layer = 0; layer < kLayers; ++layer) {
          const double depth = kDepths.nodes[layer] / 2;
          const double value = kDepths.weights[layer] * out[c][layer * kPointsInBlock + i];
          sum += value;
          lever += value * depth;
          inertia += value * depth * depth;
        }
        moments[0][i] = sum * weights[first + i];
        moments[1][i] = lever * weights[first + i];
        moments[2][i] = inertia * weights[first + i];
      }
      for (Size order = 0; order < (c < 3 ? 2 : 3); ++order) {
        double* to = c < 3 ? resultants + (3 * order + c) * points : tangent + (6 * order + c - 3) * points;
        for (Size i = 0; i < kPointsInBlock; ++i) to[first + i] = moments[order][i];
      }
    }
  }
}

}  // namespace

void section_response(Size points, double poisson, const double* weights, const double* membrane,
                      const double* curvature, double* resultants, double* tangent) {
  integrate(points, poisson, weights, membrane, curvature, resultants, tangent);
}

}  // namespace seamargin::ritz
