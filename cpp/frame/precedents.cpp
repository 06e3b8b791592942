#include "frame/precedents.hpp"

namespace seamargin {
namespace {

constexpr int kMostMechanisms = 64, kMostOpenSets = 4;

}  // namespace

Precedents::Nearest Precedents::nearest(const FacetLayout& layout, const Vector& excess) const {
  Nearest nearest;
  double nearest_kept = -kInfinity;
  for (const auto& [mechanism, open_set] : mechanisms_) {
    double work = 0;
    for (const auto [facet, amount] : mechanism) work += amount * excess[layout.slot_of[facet]];
    if (work > nearest.excess) {
      nearest.excess = work;
      nearest.mechanism = &mechanism;
    }
    if (open_set >= 0 && work > nearest_kept) {
      nearest_kept = work;
      nearest.open = &open_sets_[open_set];
    }
  }
  return nearest;
}

void Precedents::add(Flows mechanism, const ActiveSet* open) {
  if (std::ssize(mechanisms_) == kMostMechanisms) return;
  double sum = 0;
  for (const Flow& flow : mechanism) sum += flow.amount;
  for (Flow& flow : mechanism) flow.amount /= sum;
  const bool keeps =
      open != nullptr && std::ssize(mechanism) >= kManyHinges && std::ssize(open_sets_) < kMostOpenSets;
  mechanisms_.emplace_back(std::move(mechanism), keeps ? static_cast<int>(open_sets_.size()) : -1);
  if (keeps) open_sets_.push_back(*open);
}

}  // namespace seamargin
