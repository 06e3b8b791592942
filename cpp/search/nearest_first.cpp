#include "search/nearest_first.hpp"

#include <algorithm>
#include <cmath>

#include "support/kernels.hpp"
#include "support/pack.hpp"

namespace seamargin {
namespace {

using kernels::Size;

constexpr Size kColumnStep = 2 * Pack::kLanes;

SEAMARGIN_VECTORISED void column_minima(double* lowest, const double* values, Size columns, Size size) {
  for (Size column = 0; column < columns; column += kColumnStep) {
    Pack left, right, next;
    left.load(values + column);
    right.load(values + column + Pack::kLanes);
    for (Size k = column + columns; k < size; k += columns) {
      next.load(values + k);
      left.keep_lower(next);
      next.load(values + k + Pack::kLanes);
      right.keep_lower(next);
    }
    left.store(lowest + column);
    right.store(lowest + column + Pack::kLanes);
  }
}

// With no branch that depends on the values, as none could be foreseen.
Size place_of_lowest(const double* values, Size first, Size end, Size stride) {
  Size place = first;
  double lowest = values[first];
  for (Size k = first + stride; k < end; k += stride) {
    place += (k - place) & -static_cast<Size>(values[k] < lowest);
    lowest = std::min(lowest, values[k]);
  }
  return place;
}

}  // namespace

NearestFirst::NearestFirst(Eigen::Index count)
    : lowest_((static_cast<Size>(std::sqrt(count)) / kColumnStep + 1) * kColumnStep),
      values_(Vector::Constant((count / lowest_.size() + 1) * lowest_.size(), kInfinity)) {}

void NearestFirst::find_column() { column_ = place_of_lowest(lowest_.data(), 0, lowest_.size(), 1); }

void NearestFirst::start() {
  column_minima(lowest_.data(), values_.data(), lowest_.size(), values_.size());
  find_column();
}

int NearestFirst::pop() {
  const Size index = place_of_lowest(values_.data(), column_, values_.size(), lowest_.size());
  values_[index] = kInfinity;
  double lowest = kInfinity;
  for (Size k = column_; k < values_.size(); k += lowest_.size()) lowest = std::min(lowest, values_[k]);
  lowest_[column_] = lowest;
  find_column();
  return static_cast<int>(index);
}

}  // namespace seamargin
