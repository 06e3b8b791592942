#pragma once

namespace seamargin {

// Φ(-x) is below the smallest double beyond this.
inline constexpr double kNormalRange = 39.0;

// Φ(x) rounds to 1 beyond this.
inline constexpr double kNormalCertain = 8.5;

// The standard normal distribution. All three keep their relative accuracy in the lower tail.
double normal_cdf(double x);
double normal_pdf(double x);

// -inf at 0, +inf at 1, and NaN outside [0, 1].
double normal_quantile(double p);

}  // namespace seamargin
