#include "probability/bivariate.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>
#include <stdexcept>

#include "probability/elementary.hpp"
#include "probability/gauss_rule.hpp"
#include "probability/normal.hpp"
#include "probability/simd.hpp"

namespace seamargin {
namespace {

constexpr double kInverseTwoPi = 0.5 * std::numbers::inv_pi;
constexpr double kRootTwoPi = std::numbers::sqrt2 / std::numbers::inv_sqrtpi;
constexpr double kFar = 2.5;
constexpr double kThin = -0.999;

const auto kHalfLegendre = gauss_legendre<16>(32);
const auto kLaguerre = gauss_laguerre<24>(40);
const auto kShortLegendre = gauss_legendre<8>();

template <std::size_t N>
SEAMARGIN_INLINE double sum(const std::array<double, N>& terms) {
  double total = 0;
  for (double term : terms) total += term;
  return total;
}

SEAMARGIN_INLINE double sector(double p, double signed_q) {
  const double q = std::abs(signed_q);
  double value = 0;
  if (q >= kFar) {
    std::array<double, 24> terms;
    for (std::size_t i = 0; i < 24; ++i) {
      const double y2 = q * q + 2 * kLaguerre.nodes[i];
      terms[i] = kLaguerre.weights[i] / ((p * p + y2) * std::sqrt(y2));
    }
    value = kInverseTwoPi * p * sum(terms) * elementary::exp(-0.5 * (p * p + q * q));
  } else {
    const double low = std::min(p, q), high = std::max(p, q), a = low / high;
    std::array<double, 16> terms;
    for (std::size_t i = 0; i < 16; ++i) {
      const double x2 = kHalfLegendre.nodes[i] * kHalfLegendre.nodes[i];
      terms[i] = kHalfLegendre.weights[i] * elementary::exp(-0.5 * (high * high + low * low * x2)) / (1 + a * a * x2);
    }
    const double owen = 2 * kInverseTwoPi * a * sum(terms);
    value = p >= q ? 0.5 * elementary::cdf(-p) - owen : owen - elementary::cdf(-q) * (0.5 - elementary::cdf(-p));
  }
  return signed_q < 0 ? elementary::cdf(-p) - value : value;
}

SEAMARGIN_VECTORISED double two_sectors(double h, double k, double rho) {
  const double sign = std::copysign(1.0, rho), gap = 1 - std::abs(rho);
  const double inverse = 1 / std::sqrt(gap * (2 - gap));
  const double a = sector(std::abs(h), ((sign * h - k) - sign * gap * h) * inverse);
  const double b = sector(std::abs(k), ((sign * k - h) - sign * gap * k) * inverse);
  return (h > 0 && k > 0 ? 1.0 : 0.0) + ((h > 0 ? -a : a) + (k > 0 ? -b : b));
}

// P(-k <= U <= h), which is the whole answer at rho = -1.
double strip(double h, double k) {
  const double half_width = 0.5 * (h + k);
  const double middle = 0.5 * (h - k);
  if (half_width <= 0.0) return 0.0;
  if (half_width * (1.0 + std::abs(middle)) > 0.25) {
    return normal_cdf(std::min(h, k)) - normal_cdf(-std::max(h, k));
  }
  double mean = 0.0;
  for (std::size_t i = 0; i < kShortLegendre.nodes.size(); ++i) {
    mean += kShortLegendre.weights[i] * normal_pdf(middle + half_width * kShortLegendre.nodes[i]);
  }
  return 2.0 * half_width * mean;
}

// The wedge with h + k <= 0 and rho near -1, in polar coordinates about its apex.
double thin_wedge(double h, double k, double rho) {
  const double half_sine = std::sqrt(0.5 * (1.0 + rho));
  const double along = std::abs(h + k) / (2.0 * half_sine);
  const double across = std::abs(h - k) / std::sqrt(2.0 * (1.0 - rho));
  if (along > kNormalRange) return 0.0;
  const double half_angle = std::asin(half_sine);
  double mean = 0.0;
  for (std::size_t i = 0; i < kShortLegendre.nodes.size(); ++i) {
    const double angle = half_angle * kShortLegendre.nodes[i];
    const double u = along * std::cos(angle) + across * std::sin(angle);
    const double scaled = elementary::scaled_tail(std::abs(u));
    const double mills_ratio = kRootTwoPi * (u < 0.0 ? std::exp(0.5 * u * u) - scaled : scaled);
    mean += kShortLegendre.weights[i] * (1.0 - u * mills_ratio);
  }
  return 2.0 * half_angle * mean * normal_pdf(along) * normal_pdf(across);
}

}  // namespace

double bivariate_normal_cdf(double h, double k, double rho) {
  if (std::isnan(h) || std::isnan(k) || std::isnan(rho)) return std::numeric_limits<double>::quiet_NaN();
  if (h > k) std::swap(h, k);
  if (h < -kNormalRange) return 0.0;
  if (k > kNormalRange || rho >= 1.0) return normal_cdf(h);
  if (rho <= -1.0) return strip(h, k);
  if (rho < kThin) return strip(h, k) + thin_wedge(h, k, rho);
  if (std::max(-h, k) < 1e-20) return kInverseTwoPi * std::acos(-rho);
  return std::clamp(two_sectors(h, k, rho), 0.0, 1.0);
}

void bivariate_normal_cdf(std::span<const double> h, std::span<const double> k, std::span<const double> rho,
                          std::span<double> probability) {
  if (k.size() != h.size() || rho.size() != h.size() || probability.size() != h.size()) {
    throw std::invalid_argument("h, k, rho and probability must be equally long");
  }
  for (std::size_t i = 0; i < h.size(); ++i) probability[i] = bivariate_normal_cdf(h[i], k[i], rho[i]);
}

}  // namespace seamargin
