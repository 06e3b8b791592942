#pragma once

#include "support/linear.hpp"

namespace seamargin {

// The region alpha . u >= beta of standard normal space. A margin that is not random has an
// infinite beta and a zero alpha.
struct HalfSpace {
  double beta = kInfinity;
  Vector alpha;
};

// x = mean + S u for independent standard normal u. x[0] is the constant 1.
struct RandomVariables {
  Vector mean;
  int dimension = 0;  // of u
  Indices rows, columns;
  Vector entries;  // of S

  [[nodiscard]] Eigen::Index size() const { return mean.size(); }
  [[nodiscard]] Vector values(const Vector& u) const;

  // For the margin coefficients . x: its gradient in u, and then its covariance with each x.
  void gradient(const double* coefficients, Vector& out) const;
  void spread(const Vector& gradient, Vector& out) const;

  // Where the margin is not positive.
  [[nodiscard]] HalfSpace failure_region(const Eigen::Ref<const Vector>& coefficients) const;
};

}  // namespace seamargin
