#include "plate/equilibrium.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/kernels.hpp"

namespace seamargin::ritz {
namespace {

constexpr Size kPanel = 4;  // columns that are eliminated together
constexpr int kMostIterations = 80;
constexpr double kLongestStep = 1;  // thicknesses, or yield strains
constexpr double kSmallestPivot = 1e-10;

double largest(const Values& values) {
  double most = 0;
  for (const double value : values) most = std::max(most, std::abs(value));
  return most;
}

}  // namespace

double deflection_change(const Model& model, const Values& from, const Values& to) {
  double most = 0;
  for (Size k = model.first_bend(); k < model.size(); ++k) most = std::max(most, std::abs(to[k] - from[k]));
  return most;
}

// Takes the finished columns out of the next panel. Entries above the diagonal are written but never used.
void Equilibrium::eliminate_before(Size first) {
  const Size columns = std::min(kPanel, size_ - first), top = first / kRun * kRun;
  for (Size k = 0; k < first; ++k) {
    for (Size j = 0; j < columns; ++j) row_[k + j * first] = -factor_[first + j + k * stride_];
  }
  multiply({&factor_[top + first * stride_], stride_, padded(size_) - top, columns}, &factor_[top], stride_,
           row_.data(), first, true);
}

// Cholesky, with negative pivots turned positive so that steps still lead downhill.
// Returns the first such pivot, or -1 if the plate is stable.
Size Equilibrium::factorise(bool held) {
  model_.tangent(factor_);
  const Size n = size_, control = model_.shortening();
  coupling_.resize(n);
  row_.resize(kPanel * n);
  for (Size k = 0; held && k < n; ++k) {
    double& entry = factor_[std::max(k, control) + std::min(k, control) * stride_];
    coupling_[k] = std::exchange(entry, k == control ? 1.0 : 0.0);
  }
  Size unstable = -1;
  for (Size j = 0; j < n; ++j) {
    double* column = &factor_[j + j * stride_];
    const Size first = j / kPanel * kPanel, top = j / kRun * kRun;
    if (j == first) eliminate_before(first);
    for (Size k = first; k < j; ++k) row_[k - first] = -factor_[j + k * stride_];
    multiply({&factor_[top + j * stride_], stride_, padded(n) - top, 1}, &factor_[top + first * stride_],
             stride_, row_.data(), j - first, true);
    if (column[0] < -kSmallestPivot && unstable < 0) unstable = j;
    double pivot = std::max(std::abs(column[0]), kSmallestPivot);
    // Past an instability, this bounds the entries of the factor.
    for (Size i = 1; unstable >= 0 && i < n - j; ++i) pivot = std::max(pivot, std::abs(column[i]));
    column[0] = pivot;
    const double scale = 1 / std::sqrt(pivot);
    for (Size i = 0; i < n - j; ++i) column[i] *= scale;
  }
  return unstable;
}

void Equilibrium::solve(Values& right) const {
  const Size n = size_;
  for (Size j = 0; j < n; ++j) {
    const double value = right[j] /= factor_[j + j * stride_];
    for (Size i = j + 1; i < n; ++i) right[i] -= factor_[i + j * stride_] * value;
  }
  for (Size j = n - 1; j >= 0; --j) {
    const double* column = &factor_[j + j * stride_];
    right[j] = (right[j] - kernels::dot(column + 1, &right[j] + 1, n - j - 1)) / column[0];
  }
}

// Adds to the step a direction in which the energy curves down.
void Equilibrium::leave_saddle(Size pivot) {
  Values direction(size_);
  direction[pivot] = 1;
  for (Size j = pivot - 1; j >= 0; --j) {
    const double* column = &factor_[j + j * stride_];
    direction[j] = -kernels::dot(column + 1, &direction[j + 1], pivot - j) / column[0];
  }
  const double uphill = kernels::dot(direction.data(), forces_.data(), size_);
  const double scale = std::copysign(0.1, -uphill) / largest(direction);
  for (Size k = 0; k < size_; ++k) step_[k] += scale * direction[k];
}

// Takes as much of the step as lowers the energy, judged by its slope at both ends.
void Equilibrium::advance(Values& state, double share) {
  const double descent = -kernels::dot(step_.data(), forces_.data(), size_);
  double length = std::min(1.0, kLongestStep / largest(step_));
  trial_.resize(size_);
  for (int cut = 0; cut < 12; ++cut) {
    for (Size k = 0; k < size_; ++k) trial_[k] = state[k] + length * step_[k];
    model_.forces(trial_, share, forces_);
    const double ascent = kernels::dot(step_.data(), forces_.data(), size_);
    if (ascent <= 0.8 * descent) break;
    length *= std::max(0.4, descent / (descent + ascent));
  }
  state.swap(trial_);
}

bool Equilibrium::minimise(Values& state, double share, bool held, double tolerance) {
  model_.forces(state, share, forces_);
  for (int iteration = 0; iteration < kMostIterations; ++iteration) {
    const Size unstable = factorise(held);
    step_ = forces_;
    if (held) step_[model_.shortening()] = 0;
    for (double& value : step_) value = -value;
    solve(step_);
    if (!std::isfinite(kernels::dot(step_.data(), step_.data(), size_))) return false;
    if (unstable >= 0) {
      leave_saddle(unstable);
    } else if (largest(step_) < tolerance) {
      for (Size k = 0; k < size_; ++k) state[k] += step_[k];
      return true;
    }
    advance(state, share);
  }
  return false;
}

bool Equilibrium::under_pressure(Values& state, double share) { return minimise(state, share, false, 1e-4); }

std::optional<Point> Equilibrium::at_shortening(Values guess, double tolerance) {
  if (!minimise(guess, 1, true, tolerance)) return std::nullopt;
  const Size control = model_.shortening();
  Point point{.state = std::move(guess), .rate = coupling_};
  point.shortening = point.state[control];
  point.load = forces_[control] + kernels::dot(coupling_.data(), step_.data(), size_);
  point.rate[control] = -1;
  for (double& value : point.rate) value = -value;
  solve(point.rate);
  point.slope = kernels::dot(coupling_.data(), point.rate.data(), size_);
  return point;
}

}  // namespace seamargin::ritz
