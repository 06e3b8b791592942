#include "frame/margin_scan.hpp"

namespace seamargin {
namespace {

constexpr int kMostStripsToAnElement = 8;

}  // namespace

bool MarginScan::suits() const {
  return !system_.has_brittle && system_.size() > 0 &&
         system_.layout.heads.size() <= kMostStripsToAnElement * system_.element_forces.size();
}

Excess MarginScan::start_loaded(const Vector& x) {
  const FacetLayout& layout = system_.layout;
  loads_ = x(system_.load_variables);
  excess_.resize(layout.strip_slots());
  margins_.resize(layout.strip_slots());
  strips::demands(excess_.data(), layout.all(), loads_.data());
  for (int strip = 0; strip < std::ssize(layout.heads); ++strip)
    excess_.segment<strips::kLanes>(strips::kLanes * strip).array() -=
        usable_capacity(layout.heads[strip], x);
  unstressed_ = -excess_;
  return {excess_.data(), excess_.cwiseAbs().maxCoeff()};
}

int MarginScan::most_overloaded(const FlowSolver& solver) {
  const FacetLayout& layout = system_.layout;
  double lowest = strips::margins(margins_.data(), layout.all(), unstressed_.data(), solver.stress().data());
  while (lowest < -solver.tolerance()) {
    const auto slot = strips::first_at_most(margins_.data(), margins_.size(), lowest);
    const int facet = layout.facet_at[slot];
    if (facet >= 0 && solver.may_enter(facet)) return facet;
    margins_[slot] = kInfinity;
    lowest = margins_.minCoeff();
  }
  return -1;
}

}  // namespace seamargin
