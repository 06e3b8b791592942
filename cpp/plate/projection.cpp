#include "plate/projection.hpp"

#include <algorithm>

namespace seamargin::ritz {

void Projection::add_term(int family, const std::vector<Factor>& factors) {
  stations_x_ = std::ssize(factors[0].along_x);
  stations_y_ = std::ssize(factors[0].along_y);
  along_y_.resize(factors.size());
  family_of_term_.push_back(std::ranges::find(families_, family) - families_.begin());
  const bool is_new = family_of_term_.back() == std::ssize(families_);
  if (is_new) families_.push_back(family);
  for (std::size_t c = 0; c < factors.size(); ++c) {
    for (const double value : factors[c].along_x) along_x_.push_back(factors[c].scale * value);
    if (is_new) along_y_[c].insert(along_y_[c].end(), factors[c].along_y.begin(), factors[c].along_y.end());
  }
}

void Projection::gather(Size station, const double* values, Size fields) {
  fields_ = fields;
  const Size components = std::ssize(along_y_), family_size = components * stations_x_ * fields;
  partial_sums_.resize(families_.size() * family_size);
  for (Size c = 0; c < components; ++c) {
    multiply(
        {&partial_sums_[(c * stations_x_ + station) * fields], family_size, fields, std::ssize(families_)},
        values + c * stations_y_ * fields, fields, along_y_[c].data(), stations_y_, false);
  }
}

void Projection::project(double* out, Size stride) const {
  const Size depth = std::ssize(along_y_) * stations_x_, terms = std::ssize(family_of_term_);
  for (Size first = 0, last = 0; first < terms; first = last) {
    while (last < terms && family_of_term_[last] == family_of_term_[first]) ++last;
    const Size top = first / kRun * kRun;
    multiply({out + top + first * stride, stride, fields_ - top, last - first},
             &partial_sums_[family_of_term_[first] * depth * fields_ + top], fields_,
             &along_x_[first * depth], depth, false);
  }
}

}  // namespace seamargin::ritz
