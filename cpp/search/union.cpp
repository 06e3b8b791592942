#include "search/union.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "probability/normal.hpp"
#include "support/random.hpp"
#include "support/tally.hpp"

namespace seamargin {
namespace {

constexpr int kBatch = 256;
constexpr int kBatchesInRound = 8;
constexpr int kMostRounds = 32;
constexpr double kSettledWidth = 0.2;  // of the target: bounds this close need no sampling

}  // namespace

UnionEstimate estimate_union(const Regions& regions, double target_cov, std::uint64_t seed,
                             Workers& workers) {
  if (regions.size() == 0) return {};
  const Bounds bounds = union_bounds(regions.beta_span(), regions.correlations());
  const double half_width = (bounds.upper - bounds.lower) / 2;
  if (half_width <= kSettledWidth * target_cov * bounds.lower)
    return {bounds.lower + half_width, half_width, bounds};

  std::vector<double> probabilities;
  for (const double beta : regions.beta_span()) probabilities.push_back(normal_cdf(-beta));
  const Choice choice(probabilities);
  Tally tally;
  for (int round = 0; round < kMostRounds && !(tally.cov() <= target_cov); ++round) {
    std::vector<Tally> batches(kBatchesInRound);
    workers.run(kBatchesInRound, [&](int batch, int) {
      Random random(seed, round * kBatchesInRound + batch);
      Vector u(regions.alpha(0).size());
      for (int sample = 0; sample < kBatch; ++sample) {
        const int k = choice.at((sample + random.uniform()) / kBatch);
        random.fill_normal(u);
        const double along = -normal_quantile(random.uniform() * probabilities[k]);
        u += (along - regions.alpha(k).dot(u)) * regions.alpha(k);
        batches[batch].add(1.0 / std::max(regions.count_holding(u), 1));
      }
    });
    for (const Tally& batch : batches) tally.merge(batch);
  }
  const double estimate = std::clamp(choice.total() * tally.mean(), bounds.lower, bounds.upper);
  return {estimate, std::min(choice.total() * tally.error(), 2 * half_width), bounds};
}

}  // namespace seamargin
