#pragma once

#include <Eigen/SparseCholesky>
#include <Eigen/SparseCore>
#include <vector>

#include "support/linear.hpp"

namespace seamargin {

using SparseMatrix = Eigen::SparseMatrix<double>;

// The one factorisation of K = BᵀB, for a compatibility matrix B in scaled basic forces.
class Stiffness {
 public:
  // `freedoms` gives each column's place in the global numbering, and `scale` the stiffness that
  // counts as ordinary there. Throws UnstableFrame.
  Stiffness(const SparseMatrix& compatibility, const std::vector<int>& freedoms, const Vector& scale);

  // Adds to `forces` the elastic forces that bring them into equilibrium with `loads`, and
  // returns the displacements that go with the change.
  Vector equilibrate(Vector& forces, const Vector& loads) const;

  [[nodiscard]] Eigen::Index freedom_count() const { return compatibility_.cols(); }

 private:
  void require_stability(const SparseMatrix& stiffness, const std::vector<int>& freedoms) const;

  Vector unit_;  // displacements are solved for in units that give each node a stiffness near 1
  SparseMatrix compatibility_;
  Eigen::SimplicialLDLT<SparseMatrix> factor_;
};

}  // namespace seamargin
