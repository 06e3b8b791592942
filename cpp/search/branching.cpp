#include "search/branching.hpp"

#include <algorithm>
#include <cmath>

#include "probability/bivariate.hpp"
#include "probability/normal.hpp"
#include "probability/simd.hpp"
#include "support/kernels.hpp"

namespace seamargin {
namespace {

constexpr double kLeastVariance = 1e-14;  // of a margin whose mean capacity is 1
// Values this close count as equal, so that round-off does not choose among symmetric facets.
constexpr double kProbabilityTie = 1e-6;
constexpr double kBetaTie = 1e-7;

struct Screen {
  double anchor_beta, least_beta, least_loading;
};

// For each facet, the distance to the region where both it and the anchor fail. That region lies in a
// half-space at this distance, which bounds the joint probability at the cost of no integral.
SEAMARGIN_VECTORISED void screen_facets(double* __restrict betas, double* __restrict correlations,
                                        double* __restrict distances, MarginTable::Level margins,
                                        kernels::Size count, Screen screen) {
  const double anchor = screen.anchor_beta;
  for (kernels::Size f = 0; f < count; ++f) {
    const double scale = 1 / std::sqrt(std::max(margins.variances[f], kLeastVariance));
    const double beta = std::min(std::max(margins.means[f] * scale, -kFarthest), kFarthest);
    const double rho = std::min(std::max(margins.with_anchor[f] * scale, -1.0), 1.0);
    const double beyond = beta - rho * anchor;
    const double corner = std::sqrt(anchor * anchor + beyond * beyond / std::max(1 - rho * rho, 1e-12));
    const double distance = std::min(beyond, anchor - rho * beta) > 0 ? corner : std::max(anchor, beta);
    const double loaded = std::abs(margins.loadings[f]) > screen.least_loading ? distance : kInfinity;
    betas[f] = beta;
    correlations[f] = rho;
    distances[f] = beta >= screen.least_beta ? loaded : kInfinity;
  }
}

}  // namespace

Branching::Branching(const Problem& problem, const BranchRules& rules)
    : problem_(problem),
      rules_(rules),
      betas_(problem.system.size()),
      correlations_(problem.system.size()),
      distances_(problem.system.size()),
      queue_(problem.system.size()) {}

bool Branching::is_eligible(const FailurePath& path, int facet) const {
  if (!path.may_fail(facet) || !rules_.elements[problem_.system.facets[facet].element]) return false;
  if (!rules_.first_hinge_share || path.depth() == 0) return true;
  return path.basis().coefficient(facet, path.facet_at(0)) >= *rules_.first_hinge_share - kNegligible;
}

bool Branching::site_is_taken(int facet) const {
  const auto& facets = problem_.system.facets;
  return std::ranges::any_of(
      chosen_, [&](const Branch& other) { return facets[other.facet].site == facets[facet].site; });
}

// Among equals, the lowest beta and then the lowest index. Its whole site then leaves the pool.
Branching::Candidate Branching::take_likeliest(double highest) {
  const auto ties = [&](const Candidate& candidate) {
    return candidate.probability >= highest * (1 - kProbabilityTie);
  };
  double lowest = kInfinity;
  for (const Candidate& candidate : pool_) {
    if (ties(candidate)) lowest = std::min(lowest, betas_[candidate.facet]);
  }
  Candidate best{problem_.system.size(), 0};
  for (const Candidate& candidate : pool_) {
    if (ties(candidate) && betas_[candidate.facet] <= lowest + kBetaTie && candidate.facet < best.facet)
      best = candidate;
  }
  const auto& facets = problem_.system.facets;
  std::erase_if(pool_,
                [&](const Candidate& other) { return facets[other.facet].site == facets[best.facet].site; });
  return best;
}

const std::vector<Branch>& Branching::first_stage(const FailurePath& path, double least) {
  chosen_.clear();
  pool_.clear();
  betas_ = (problem_.means.array() / problem_.variances.array().max(kLeastVariance).sqrt())
               .max(-kFarthest)
               .min(kFarthest);
  std::vector<Candidate> all;
  for (int facet = 0; facet < problem_.system.size(); ++facet) {
    const double probability = normal_cdf(-betas_[facet]);
    const bool loaded = std::abs(problem_.loadings[facet]) > problem_.least_loading;
    if (loaded && probability >= least && is_eligible(path, facet)) all.push_back({facet, probability});
  }
  std::ranges::sort(all, std::greater(), &Candidate::probability);
  std::vector<char> taken(problem_.system.size(), 0);
  const auto is_free = [&](const Candidate& one) {
    return taken[problem_.system.facets[one.facet].site] == 0;
  };
  // Only those that tie with the likeliest free one enter the pool, as a jacket has 100,000 of them.
  for (auto first = all.begin(), last = first;
       (first = std::find_if(first, all.end(), is_free)) != all.end();) {
    for (; last != all.end() && last->probability >= first->probability * (1 - kProbabilityTie); ++last) {
      if (is_free(*last)) pool_.push_back(*last);
    }
    const auto [facet, probability] = take_likeliest(first->probability);
    taken[problem_.system.facets[facet].site] = 1;
    chosen_.push_back({facet, 0, betas_[facet], probability});
  }
  return chosen_;
}

const std::vector<Branch>& Branching::later_stage(const FailurePath& path, const MarginTable::Level& margins,
                                                  double anchor_beta, const Branch& last, double least) {
  chosen_.clear();
  pool_.clear();
  Screen screen{anchor_beta, -kInfinity, problem_.least_loading};
  if (rules_.monotony) {
    screen.least_beta = -normal_quantile(std::min(*rules_.monotony * normal_cdf(-last.beta), 1.0)) - kBetaTie;
  }
  screen_facets(betas_.data(), correlations_.data(), distances_.data(), margins, betas_.size(), screen);

  // Branchless, because about one facet in ten is near enough to matter.
  const double farthest = -normal_quantile(least * (1 - 2 * kProbabilityTie));
  int count = 0;
  for (int facet = 0; facet < distances_.size(); ++facet) {
    queue_[count] = {distances_[facet], facet};
    count += static_cast<int>(distances_[facet] <= farthest);
  }
  const auto nearest_first = [](const Near& a, const Near& b) { return a.distance > b.distance; };
  std::make_heap(queue_.begin(), queue_.begin() + count, nearest_first);

  while (std::ssize(chosen_) < rules_.max_branches.value_or(problem_.system.size())) {
    double highest = least;
    for (const Candidate& candidate : pool_) highest = std::max(highest, candidate.probability);
    while (count > 0 && normal_cdf(-queue_.front().distance) >= highest * (1 - 2 * kProbabilityTie)) {
      const int facet = queue_.front().facet;
      std::pop_heap(queue_.begin(), queue_.begin() + count--, nearest_first);
      if (!is_eligible(path, facet) || site_is_taken(facet)) continue;
      const double joint = bivariate_normal_cdf(-anchor_beta, -betas_[facet], correlations_[facet]);
      if (joint >= least) pool_.push_back({facet, joint});
      highest = std::max(highest, joint);
    }
    if (pool_.empty()) break;
    const auto [facet, probability] = take_likeliest(highest);
    chosen_.push_back({facet, path.depth(), betas_[facet], std::min(last.bound, probability)});
  }
  return chosen_;
}

}  // namespace seamargin
