#pragma once

#include "search/margin_basis.hpp"

namespace seamargin {

// What branching needs to know of every facet's margin, kept for each step of a basis.
class MarginTable {
 public:
  struct Level {
    const double* means;
    const double* variances;
    const double* with_first;  // covariances with the path's first margin, taken at unit variance
    const double* loadings;
  };

  explicit MarginTable(const Problem& problem);

  // Starts again from the elastic frame, for paths that begin with this margin.
  void start(const Vector& first_margin);

  // The basis has dropped its steps from this one on.
  void truncate(int steps) { valid_ = std::min(valid_, steps); }

  Level update(const MarginBasis& basis);

 private:
  void apply_step(const MarginBasis& basis, int step);
  void elastic_covariances(double* out);

  const Problem& problem_;
  Eigen::Index width_;  // the facets, padded
  Matrix levels_;       // column k holds the four arrays after k steps
  int valid_ = 0;
  Vector first_, gradient_, covariances_, load_covariances_, overlaps_, stress_, influences_, shared_, shift_;
};

}  // namespace seamargin
