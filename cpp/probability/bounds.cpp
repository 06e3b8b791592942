#include "probability/bounds.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <stdexcept>
#include <vector>

#include "probability/bivariate.hpp"
#include "probability/normal.hpp"

namespace seamargin {
namespace {

// A checked view of the arguments.
class Events {
 public:
  Events(std::span<const double> beta, std::span<const double> correlation)
      : beta_(beta), correlation_(correlation) {
    if (correlation.size() != size() * size()) {
      throw std::invalid_argument("correlation must have one row and one column for each beta");
    }
    for (std::size_t i = 0; i < size(); ++i) {
      if (std::isnan(beta[i])) throw std::invalid_argument("beta must not be NaN");
      for (std::size_t j = 0; j < size(); ++j) {
        if (std::isnan(rho(i, j))) throw std::invalid_argument("correlation must not be NaN");
      }
    }
  }

  [[nodiscard]] std::size_t size() const { return beta_.size(); }
  [[nodiscard]] std::span<const double> beta() const { return beta_; }
  [[nodiscard]] double probability(std::size_t i) const { return normal_cdf(-beta_[i]); }

  // Any value is true of a certain or impossible event, and 1 leaves Eq. 25 as tight as it is without it.
  [[nodiscard]] double rho(std::size_t i, std::size_t j) const {
    if (i == j || std::isinf(beta_[i]) || std::isinf(beta_[j])) return 1.0;
    return correlation_[i * size() + j];
  }

  [[nodiscard]] double both(std::size_t i, std::size_t j) const {
    return bivariate_normal_cdf(-beta_[i], -beta_[j], rho(i, j));
  }

  [[nodiscard]] double only_first(std::size_t i, std::size_t j) const {
    return bivariate_normal_cdf(-beta_[i], beta_[j], -rho(i, j));
  }

  template <class Compare>
  [[nodiscard]] std::vector<std::size_t> ordered_by_beta(Compare compare) const {
    std::vector<std::size_t> order(size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, compare, [&](std::size_t i) { return beta_[i]; });
    return order;
  }

 private:
  std::span<const double> beta_;
  std::span<const double> correlation_;
};

// The larger of Eq. 23 and `floor`, which lets the sum stop as soon as it cannot win.
double pairwise_bound(const Events& events, double floor) {
  if (events.size() < 2) return events.size() == 0 ? 1.0 : events.probability(0);
  const auto order = events.ordered_by_beta(std::greater{});
  // P(F_1) - P(F_1 and not F_2), without the subtraction.
  const double first_pair = events.both(order[0], order[1]);
  double bound = first_pair;
  for (std::size_t i = 2; i < order.size() && bound > floor; ++i) {
    double loss = 1.0;
    for (std::size_t j = 0; j < i && bound - loss != bound; ++j) {
      loss = std::min(loss, events.only_first(order[j], order[i]));
    }
    bound -= loss;
  }
  // What is left of a difference that cancelled is rounding, and must not pass for a probability.
  constexpr double kRoundingLevel = 1e-8;  // A hundred times the error of the terms together.
  return bound > kRoundingLevel * first_pair ? std::max(bound, floor) : floor;
}

// Both λ_i² and λ_j² are at most ρ_ij, so λ_i λ_j <= ρ_ij, and Slepian's inequality makes this a lower bound.
double one_factor_bound(const Events& events) {
  std::vector<double> loadings(events.size());
  for (std::size_t i = 0; i < events.size(); ++i) {
    double least = 1.0;
    for (std::size_t j = 0; j < events.size(); ++j) least = std::min(least, events.rho(i, j));
    if (least < 0.0) return 0.0;
    loadings[i] = std::sqrt(least);
    // Near 1 the bound is sensitive enough for a root that was rounded up to break it.
    if (std::fma(loadings[i], loadings[i], -least) > 0.0) loadings[i] = std::nextafter(loadings[i], 0.0);
  }
  return one_factor_intersection(events.beta(), loadings);
}

}  // namespace

Bounds path_bounds(std::span<const double> beta, std::span<const double> correlation) {
  const Events events(beta, correlation);
  if (events.size() <= 2) {
    const double exact = pairwise_bound(events, 0.0);
    return {exact, exact};
  }
  double upper = 1.0;
  for (std::size_t j = 1; j < events.size(); ++j) upper = std::min(upper, events.both(0, j));
  return {std::min(upper, pairwise_bound(events, one_factor_bound(events))), upper};
}

double path_lower_bound_pairwise(std::span<const double> beta, std::span<const double> correlation) {
  return pairwise_bound(Events(beta, correlation), 0.0);
}

double path_lower_bound_one_factor(std::span<const double> beta, std::span<const double> correlation) {
  return one_factor_bound(Events(beta, correlation));
}

Bounds union_bounds(std::span<const double> beta, std::span<const double> correlation) {
  const Events events(beta, correlation);
  const auto order = events.ordered_by_beta(std::less{});
  std::vector<double> h, k, rho, joint;
  double lower = 0.0;
  double upper = 0.0;
  for (std::size_t i = 0; i < order.size(); ++i) {
    k.assign(i, -beta[order[i]]);
    rho.resize(i);
    joint.resize(i);
    for (std::size_t j = 0; j < i; ++j) rho[j] = events.rho(order[i], order[j]);
    bivariate_normal_cdf(h, k, rho, joint);
    const double own = events.probability(order[i]);
    lower += std::max(0.0, own - std::accumulate(joint.begin(), joint.end(), 0.0));
    upper += std::max(0.0, own - (joint.empty() ? 0.0 : std::ranges::max(joint)));
    h.push_back(-beta[order[i]]);
  }
  return {std::min(lower, 1.0), std::min(upper, 1.0)};
}

}  // namespace seamargin
