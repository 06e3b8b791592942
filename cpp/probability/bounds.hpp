#pragma once

// Bounds for events F_i = {Z_i <= 0} on jointly normal margins with reliability indices `beta` (±inf allowed)
// and a symmetric, row-major n×n `correlation`. Equation numbers are those of Murotsu et al.
// Correlations rounded past ±1 count as ±1. Those of an event with infinite beta are ignored, and may be NaN.
// Any other NaN, or a matrix of the wrong size, throws std::invalid_argument.

#include <span>

#include "probability/one_factor.hpp"

namespace seamargin {

struct Bounds {
  double lower, upper;
};

// On the probability that all occur, with the events in stage order: Eq. 22 above, and the larger of
// Eqs. 23 and 25 below.
Bounds path_bounds(std::span<const double> beta, std::span<const double> correlation);

// Eq. 23: P(F_1) - Σ_i min_{j<i} P(F_j and not F_i), with the rarest event first. Exact for two events.
double path_lower_bound_pairwise(std::span<const double> beta, std::span<const double> correlation);

// Eq. 25, or 0 where a negative correlation rules it out. Exact for equal correlations.
double path_lower_bound_one_factor(std::span<const double> beta, std::span<const double> correlation);

// Ditlevsen's bounds on the probability that at least one occurs, with the likeliest event first.
Bounds union_bounds(std::span<const double> beta, std::span<const double> correlation);

}  // namespace seamargin
