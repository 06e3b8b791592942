#pragma once

#include "frame/flow_solver.hpp"

namespace seamargin {

// Stands in for MarginWatch in a limit check of a frame with few facets to a member. Working out all of
// their margins is then quicker than keeping track of which ones matter.
class MarginScan {
 public:
  explicit MarginScan(const PlasticSystem& system) : system_(system) {}

  [[nodiscard]] bool suits() const;
  Excess start_loaded(const Vector& x);
  int most_overloaded(const FlowSolver& solver);

 private:
  const PlasticSystem& system_;
  Vector loads_, excess_, unstressed_, margins_;  // all but the first by slot
};

}  // namespace seamargin
