#pragma once

#include <utility>
#include <vector>

#include "frame/active_set.hpp"

namespace seamargin {

// Collapses that limit checks have met, kept to shorten the checks of samples like them. No verdict rests on
// the likeness: any mechanism that fails proves collapse, and a check may start from any self-stress.
class Precedents {
 public:
  struct Nearest {
    const Flows* mechanism = nullptr;
    double excess = -kInfinity;       // for flows that add up to 1
    const ActiveSet* open = nullptr;  // in the nearest collapse that has its open facets kept
  };

  // `excess` is each facet's demand less its capacity, by slot.
  [[nodiscard]] Nearest nearest(const FacetLayout& layout, const Vector& excess) const;

  // `open` is given if the check started from no self-stress.
  void add(Flows mechanism, const ActiveSet* open);

  // With fewer hinges than this, a check is quick without help.
  static constexpr int kManyHinges = 10;

 private:
  std::vector<std::pair<Flows, int>> mechanisms_;  // each with its index in open_sets_, or -1
  std::vector<ActiveSet> open_sets_;
};

}  // namespace seamargin
