#pragma once

#include <span>

namespace seamargin {

// Events F_i = {Z_i <= 0} with reliability indices beta (±inf allowed) and correlations
// loadings[i] * loadings[j]. Given the common factor they are independent, which leaves one integral.
// Both throw std::invalid_argument for unequal lengths, a NaN, or a loading outside [-1, 1].

// The probability that all occur: 1 for no events.
double one_factor_intersection(std::span<const double> beta, std::span<const double> loadings);

// The probability that at least one occurs: 0 for no events.
double one_factor_union(std::span<const double> beta, std::span<const double> loadings);

}  // namespace seamargin
