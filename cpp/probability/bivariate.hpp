#pragma once

#include <span>

namespace seamargin {

// P(U <= h, V <= k) for standard normal U and V with correlation rho, accurate relative to its own size.
// The limits may be infinite. A correlation rounded past ±1 counts as ±1, and any NaN gives NaN.
double bivariate_normal_cdf(double h, double k, double rho);

// The same for each element. Throws std::invalid_argument unless the four spans are equally long.
void bivariate_normal_cdf(std::span<const double> h, std::span<const double> k, std::span<const double> rho,
                          std::span<double> probability);

}  // namespace seamargin
