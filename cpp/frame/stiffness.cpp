#include "frame/stiffness.hpp"

#include <cmath>

#include "frame/model.hpp"
#include "support/errors.hpp"

namespace seamargin {
namespace {

constexpr double kSuspectPivot = 1e-6;
constexpr double kLeastStiffness = 1e-14;  // below it, refinement no longer converges
constexpr double kNoStiffness = 1e-22;
constexpr double kSettled = 1e-13;
constexpr int kMostRefinements = 12;

}  // namespace

Stiffness::Stiffness(const SparseMatrix& compatibility, const std::vector<int>& freedoms, const Vector& scale)
    : unit_(scale.unaryExpr([](double value) { return value > 0 ? 1 / std::sqrt(value) : 1.0; })),
      compatibility_(compatibility * unit_.asDiagonal()) {
  if (freedoms.empty()) return;
  const SparseMatrix stiffness = compatibility_.transpose() * compatibility_;
  factor_.compute(stiffness);
  if (factor_.info() != Eigen::Success || !(factor_.vectorD().minCoeff() > kSuspectPivot)) {
    require_stability(stiffness, freedoms);
  }
}

// Inverse iteration finds the softest shape. Its energy, taken from the strains rather than from
// K, is accurate to second order, which sets a true mechanism far apart from a slender frame.
void Stiffness::require_stability(const SparseMatrix& stiffness, const std::vector<int>& freedoms) const {
  Eigen::SimplicialLDLT<SparseMatrix> shifted;
  shifted.setShift(kLeastStiffness);
  shifted.compute(stiffness);
  Vector shape = Vector::LinSpaced(stiffness.rows(), 1, static_cast<double>(stiffness.rows())).array().sin();
  for (int round = 0; round < 6; ++round) shape = Vector(shifted.solve(shape)).normalized();
  const double energy = (compatibility_ * shape).squaredNorm();
  if (energy > kLeastStiffness && factor_.info() == Eigen::Success) return;

  // A translation tells the user more than the rotations that go with it.
  int loosest = 0;
  double largest = -1;
  for (int k = 0; k < shape.size(); ++k) {
    const double movement = std::abs(shape[k]) * (freedoms[k] % kNodeFreedoms < 3 ? unit_[k] : 0.0);
    if (std::abs(shape[k]) > 1e-6 && movement > largest * (1 + 1e-6)) {
      largest = movement;
      loosest = k;
    }
  }
  throw UnstableFrame(freedoms[loosest] / kNodeFreedoms, freedoms[loosest] % kNodeFreedoms,
                      !(energy > kNoStiffness));
}

Vector Stiffness::equilibrate(Vector& forces, const Vector& loads) const {
  Vector displacements = Vector::Zero(freedom_count());
  if (freedom_count() == 0) return displacements;
  const Vector scaled_loads = loads.cwiseProduct(unit_);
  double size = forces.norm();
  double last_change = kInfinity;
  for (int round = 0; round < kMostRefinements; ++round) {
    const Vector step = factor_.solve(scaled_loads - compatibility_.transpose() * forces);
    const Vector correction = compatibility_ * step;
    displacements += step;
    forces += correction;
    const double change = correction.norm();
    size = std::max(size, change);
    // Each round cuts the error by the same ratio, so the next change can be foreseen.
    const double next_change = round == 0 ? change : change * change / last_change;
    const bool at_round_off = change > 0.5 * last_change && change < 1e-8 * size;
    if (next_change <= kSettled * size * 1e-2 || at_round_off) return displacements.cwiseProduct(unit_);
    last_change = change;
  }
  throw NumericalFailure("the stiffness equations did not converge: member stiffnesses differ too widely");
}

}  // namespace seamargin
