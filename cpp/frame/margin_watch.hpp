#pragma once

#include <vector>

#include "frame/plastic_system.hpp"

namespace seamargin {

// The margins of all facets while the loads and the self-stress move.
//
// A space frame has hundreds of facets to a member, and nearly all stay far from their capacity. So each
// block keeps a lower bound on its margins, its clearance, and is worked out only when that runs low.
class MarginWatch {
 public:
  explicit MarginWatch(const PlasticSystem& system);

  // With no self-stress and no load yet. Brittle facets count only if `with_brittle`.
  void start(const Vector& capacities, const Vector& demands, bool with_brittle);

  // Sets how things move in a unit step: the share of the demands, and the self-stress.
  void set_motion(double load_rate, const Vector& stress_rate);
  void advance(double step);
  void move_to(const Vector& stress);

  // Whether a facet of the block might reach its capacity within this step.
  [[nodiscard]] bool may_reach(int block, double step) const {
    return clearances_[block] - kSlack < step * speeds_[block];
  }
  [[nodiscard]] double clearance(int block) const { return clearances_[block]; }

  // Works out the block's margins and the rates at which they fall, for margin() and rate().
  void evaluate(int block);
  [[nodiscard]] double margin(int facet) const { return margins_[facet]; }
  [[nodiscard]] double rate(int facet) const { return rates_[facet]; }

  [[nodiscard]] double present_margin(int facet) const;
  void set_margin(int facet, double margin) { capacities_[facet] += margin - present_margin(facet); }
  void spare(int facet) { capacities_[facet] = kInfinity; }

  // From now on only the element's releases count. Their capacities fall at `shedding` while the loads stand.
  void break_element(int element);
  [[nodiscard]] Vector& shedding() { return shedding_; }

  static constexpr double kSlack = 1e-8;  // covers round-off and the width of a tie

 private:
  void measure_speeds();

  const PlasticSystem& system_;
  Vector capacities_, demands_, shedding_, margins_, rates_, stress_, stress_rate_;
  Vector clearances_, speeds_, largest_demands_;  // by block
  std::vector<int> releases_;                     // the blocks of broken elements
  double load_factor_ = 0, load_rate_ = 0;
};

}  // namespace seamargin
