#pragma once

// Sums fields over a grid of points against terms that are each a product f(x) g(y). Summing along y first,
// once for all the terms that share g, takes a fraction of the work of one sum for each term.

#include <vector>

#include "plate/ritz_kernels.hpp"

namespace seamargin::ritz {

class Projection {
 public:
  struct Factor {
    double scale;
    const Values& along_x;
    const Values& along_y;
  };

  // A term has a factor for each component. Terms of one `family` must share their factors along y.
  void add_term(int family, const std::vector<Factor>& factors);

  // Takes the fields at one station along x: for each component and each y, a run of `fields` values.
  void gather(Size station, const double* values, Size fields);

  // out(field, term), on and below the diagonal.
  void project(double* out, Size stride) const;

 private:
  Size stations_x_ = 0, stations_y_ = 0, fields_ = 0;
  std::vector<int> families_;
  std::vector<Size> family_of_term_;
  std::vector<Values> along_y_;  // for each component, a column for each family
  Values along_x_;               // a column for each term
  Values partial_sums_;          // by family, component, station and field
};

}  // namespace seamargin::ritz
