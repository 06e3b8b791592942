#pragma once

#include "search/margin_basis.hpp"
#include "support/workers.hpp"

namespace seamargin {

// What branching needs to know of every facet's margin, kept for each step of a basis.
class MarginTable {
 public:
  struct Level {
    const double* means;
    const double* variances;
    const double* loadings;
    const double* with_anchor;  // covariances with the anchor's margin, whose variance is 1
  };

  MarginTable(const Problem& problem, Workers& workers);

  // The basis has dropped its steps from this one on.
  void truncate(int steps) { valid_ = std::min(valid_, steps); }

  Level update(const MarginBasis& basis, const HalfSpace& anchor);

 private:
  void apply_step(const MarginBasis& basis, int step);
  void covariances_with(const Vector& gradient, const MarginBasis& basis, int steps);

  const Problem& problem_;
  Workers& workers_;
  Eigen::Index width_;  // the facets, padded
  Matrix levels_;       // column k holds the means, variances and loadings after k steps
  int valid_ = 0;
  Vector gradient_, with_variables_, with_loads_, overlaps_, stress_, influences_, covariances_;
};

}  // namespace seamargin
