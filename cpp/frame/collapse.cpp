#include "frame/collapse.hpp"

#include <algorithm>
#include <cmath>

#include "support/errors.hpp"

namespace seamargin {
namespace {

constexpr double kMarginTie = 1e-10;     // facets this close to their capacity together go by index
constexpr double kGuardMargin = 1e-9;    // a guard must be passed by more than round-off
constexpr double kLeastStrength = 1e-6;  // of the mean; a normal strength can be drawn negative
constexpr double kWorkBalance = 1e-6;
constexpr double kOverload = 1e-4;       // of a mean capacity
constexpr double kWidestOverload = 1e5;  // kOverload over the share of a rate that is round-off
constexpr const char* kTooUneven =
    "the collapse analysis lost its accuracy: member strengths differ too widely; "
    "leave out a member that has next to no strength";

// A release has no capacity to absorb round-off, which grows near a mechanism and would then pass
// for collapse. So it ignores this share of the fastest rate, and the last of the shedding.
constexpr double kReleaseSlack = 1e-6;

// The static and kinematic theorems must give the same factor.
double balanced_load_factor(const Pushover& pushover, const Vector& capacities, const Vector& demands) {
  double dissipation = 0, work = 0, size = 0;
  for (const auto [facet, amount] : pushover.mechanism) {
    dissipation += amount * capacities[facet];
    work += amount * demands[facet];
    size += amount;
  }
  if (!(std::abs(dissipation - pushover.load_factor * work) <= kWorkBalance * size)) {
    throw NumericalFailure("the collapse load and the work of its mechanism disagree");
  }
  return dissipation / work;
}

}  // namespace

CollapseAnalysis::CollapseAnalysis(const PlasticSystem& system, Workers& workers)
    : system_(system), workers_(workers), solver_(system), live_(system.size()) {}

Vector CollapseAnalysis::usable_capacities(const Vector& x) const {
  return (system_.capacity.array() > 0).select(system_.capacities(x).cwiseMax(kLeastStrength), 0.0);
}

void CollapseAnalysis::count_step(int steps) {
  if (steps % 32 == 31) workers_.checkpoint();
  if (steps > 1000 + 100 * static_cast<long long>(system_.size())) {
    throw NumericalFailure("the collapse analysis did not come to an end");
  }
}

// The first moment at which both the facet and its guard are passed.
double CollapseAnalysis::guarded_step(int facet, const Vector& rate) const {
  double from = 0, until = kInfinity;
  const int guard = system_.facets[facet].partner;
  for (const auto& [margin, speed] :
       {std::pair(margins_[facet], rate[facet]), std::pair(margins_[guard] + kGuardMargin, rate[guard])}) {
    if (speed > solver_.tolerance()) {
      from = std::max(from, margin / speed);
    } else if (margin > 0) {
      return kInfinity;
    } else if (speed < 0) {
      until = std::min(until, margin / speed);
    }
  }
  return from < until ? from : kInfinity;
}

CollapseAnalysis::NextEvent CollapseAnalysis::next_event(const Vector& rate, double step,
                                                         bool shedding) const {
  NextEvent next{-1, step};
  // A break wins a tie with a hinge, which would otherwise shield it or not by the order of the members.
  const auto tie = [&](int facet) {
    const bool wins = system_.has_brittle && next.facet >= 0 && system_.is(facet, FacetKind::brittle) &&
                      !system_.is(next.facet, FacetKind::brittle);
    return wins ? -kMarginTie : kMarginTie;
  };
  for (int facet = 0; facet < system_.size(); ++facet) {
    if (system_.has_brittle && system_.is(facet, FacetKind::brittle) && system_.facets[facet].partner >= 0) {
      const double until_break = live_[facet] != 0 ? guarded_step(facet, rate) : kInfinity;
      if (until_break < next.step * (1 - tie(facet))) next = {facet, until_break};
    } else if (rate[facet] > solver_.tolerance()) {
      const double margin = std::max(margins_[facet], 0.0);
      if (margin < next.step * rate[facet] - tie(facet) && live_[facet] != 0 && solver_.may_enter(facet)) {
        const double until = margin / rate[facet];
        const bool slack = rate[facet] <= kReleaseSlack * solver_.largest_excess() ||
                           (shedding && until >= step - kReleaseSlack);
        if (!slack || !system_.is(facet, FacetKind::release)) next = {facet, until};
      }
    }
  }
  return next;
}

// A rate far below the fastest counts as round-off, so a very weak member can hide a real one.
void CollapseAnalysis::require_safe_forces(const Vector& demands, double load_factor) const {
  // A break that was missed on the way need leave no trace at the end.
  if (system_.has_brittle && demands.cwiseAbs().maxCoeff() * load_factor > kWidestOverload) {
    throw NumericalFailure(kTooUneven);
  }
  for (int facet = 0; facet < system_.size(); ++facet) {
    if (margins_[facet] >= -kOverload || live_[facet] == 0) continue;
    const bool guarded = system_.is(facet, FacetKind::brittle) && system_.facets[facet].partner >= 0;
    if (!guarded) throw NumericalFailure(kTooUneven);
  }
}

// The element's basic forces get limits at their present values, which then shrink to what it keeps.
void CollapseAnalysis::break_element(int element) {
  solver_.close_element(element);
  for (int facet = system_.element_start[element]; facet < system_.element_start[element + 1]; ++facet) {
    live_[facet] = static_cast<char>(system_.is(facet, FacetKind::release));
  }
  for (const int release : system_.releases(element)) {
    const int partner = system_.facets[release].partner;
    const double excess = -std::min(margins_[release], margins_[partner]);
    for (const int facet : {release, partner}) {
      shedding_[facet] = excess > kNegligible ? excess : 0.0;
      margins_[facet] = std::abs(margins_[facet]) > kNegligible ? margins_[facet] + shedding_[facet] : 0.0;
    }
  }
}

Pushover CollapseAnalysis::push(const Vector& x, double limit, int spared) {
  const Vector capacities = usable_capacities(x);
  const Vector demands = system_.demands(x);
  margins_ = capacities;
  shedding_.setZero(system_.size());
  for (int facet = 0; facet < system_.size(); ++facet) {
    live_[facet] =
        static_cast<char>(system_.is(facet, FacetKind::ductile) || system_.is(facet, FacetKind::brittle));
  }
  for (int facet = 0; facet < system_.size() && spared >= 0; ++facet) {
    if (system_.facets[facet].site == spared) live_[facet] = 0;
  }
  Pushover result;
  solver_.start(demands, &result.events);

  bool any_broken = false;
  double left_to_shed = 0;  // while positive, the loads stand still and broken elements unload
  for (int steps = 0;; ++steps) {
    count_step(steps);
    const bool shedding = left_to_shed > 0;
    const Vector& rate = solver_.remaining_excess();
    const auto [facet, step] =
        next_event(rate, shedding ? left_to_shed : limit - result.load_factor, shedding);
    if (facet < 0 && !shedding) {
      if (std::isfinite(limit)) margins_ -= step * rate;
      require_safe_forces(demands, result.load_factor);
      result.load_factor = limit;
      return result;
    }
    margins_ -= step * rate;
    if (shedding) {
      left_to_shed -= step;
    } else {
      result.load_factor += step;
    }

    if (facet < 0) {
      left_to_shed = 0;
      solver_.redirect(demands);
    } else if (system_.is(facet, FacetKind::brittle)) {
      result.events.push_back({EventKind::reach, facet, result.load_factor});
      shedding_ *= left_to_shed;
      break_element(system_.facets[facet].element);
      any_broken = true;
      left_to_shed = 1;
      solver_.redirect(shedding_);
    } else if (solver_.enter(facet, result.load_factor) == FlowSolver::Entry::mechanism) {
      require_safe_forces(demands, result.load_factor);
      result.collapsed = true;
      result.mechanism = solver_.mechanism(facet);
      if (!any_broken) result.load_factor = balanced_load_factor(result, capacities, demands);
      if (system_.is(facet, FacetKind::release) && system_.resists(result.mechanism)) {
        result.events.push_back({EventKind::reach, facet, result.load_factor});
      }
      return result;
    }
  }
}

bool CollapseAnalysis::exceeds_limit_load(const Vector& x) {
  solver_.start(system_.demands(x) - usable_capacities(x), nullptr);
  for (int steps = 0;; ++steps) {
    count_step(steps);
    const Vector& excess = solver_.remaining_excess();
    int worst = -1;
    double largest = solver_.tolerance();
    for (int facet = 0; facet < system_.size(); ++facet) {
      if (excess[facet] > largest && system_.is(facet, FacetKind::ductile) && solver_.may_enter(facet)) {
        largest = excess[facet];
        worst = facet;
      }
    }
    if (worst < 0 && solver_.tolerance() > kOverload) throw NumericalFailure(kTooUneven);
    if (worst < 0) return false;
    if (solver_.enter(worst, 1) == FlowSolver::Entry::mechanism) return true;
  }
}

}  // namespace seamargin
