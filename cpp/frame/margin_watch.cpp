#include "frame/margin_watch.hpp"

#include <algorithm>
#include <cmath>

#include "probability/simd.hpp"
#include "support/kernels.hpp"

namespace seamargin {
namespace {

struct BlockState {
  const double *rows, *capacities, *demands, *stress, *stress_rate;
  kernels::Size count;
  double load_factor, load_rate;
};

template <int Width>
SEAMARGIN_INLINE void evaluate_rows(double* __restrict margins, double* __restrict rates, BlockState at) {
  for (kernels::Size f = 0; f < at.count; ++f) {
    double margin = at.capacities[f] - at.load_factor * at.demands[f], rate = at.load_rate * at.demands[f];
    SEAMARGIN_UNROLL_LOOP
    for (int k = 0; k < Width; ++k) {
      margin += at.rows[f + k * at.count] * at.stress[k];
      rate -= at.rows[f + k * at.count] * at.stress_rate[k];
    }
    margins[f] = margin;
    rates[f] = rate;
  }
}

SEAMARGIN_VECTORISED void evaluate_block(double* __restrict margins, double* __restrict rates,
                                         const BlockState& at, kernels::Size width) {
  if (width == 3) {
    evaluate_rows<3>(margins, rates, at);
  } else {
    evaluate_rows<6>(margins, rates, at);
  }
}

}  // namespace

MarginWatch::MarginWatch(const PlasticSystem& system)
    : system_(system),
      shedding_(Vector::Zero(system.size())),
      margins_(system.size()),
      rates_(system.size()),
      stress_(system.stress_size),
      stress_rate_(system.stress_size),
      clearances_(system.blocks.size()),
      speeds_(system.blocks.size()),
      largest_demands_(system.blocks.size()) {}

void MarginWatch::start(const Vector& capacities, const Vector& demands, bool with_brittle) {
  capacities_ = capacities;
  demands_ = demands;
  if (!releases_.empty()) shedding_.setZero();
  releases_.clear();
  stress_.setZero();
  stress_rate_.setZero();
  load_factor_ = load_rate_ = 0;
  for (int k = 0; k < clearances_.size(); ++k) {
    const FacetBlock& block = system_.blocks[k];
    const bool counts =
        block.kind == FacetKind::ductile || (with_brittle && block.kind == FacetKind::brittle);
    clearances_[k] = counts ? capacities.segment(block.first, block.count).minCoeff() : kInfinity;
    largest_demands_[k] = std::max(demands.segment(block.first, block.count).maxCoeff(),
                                   block.guard >= 0 ? std::max(demands[block.guard], 0.0) : 0.0);
  }
}

void MarginWatch::measure_speeds() {
  double size = 0;
  for (int k = 0, element = -1; k < speeds_.size(); ++k) {
    const FacetBlock& block = system_.blocks[k];
    if (block.element != element) {
      const double* rate = &stress_rate_[block.first_force];
      double square = 0;
      for (int force = 0; force < block.force_count; ++force) square += rate[force] * rate[force];
      size = std::sqrt(square);
      element = block.element;
    }
    speeds_[k] = load_rate_ * largest_demands_[k] + block.longest_row * size;
  }
}

void MarginWatch::set_motion(double load_rate, const Vector& stress_rate) {
  load_rate_ = load_rate;
  stress_rate_ = stress_rate;
  measure_speeds();
}

void MarginWatch::advance(double step) {
  load_factor_ += step * load_rate_;
  stress_ += step * stress_rate_;
  clearances_ -= step * speeds_;
  if (load_rate_ != 0) return;
  for (const int k : releases_) {
    const FacetBlock& block = system_.blocks[k];
    capacities_.segment(block.first, block.count) -= step * shedding_.segment(block.first, block.count);
  }
}

void MarginWatch::move_to(const Vector& stress) {
  stress_rate_ = stress - stress_;
  measure_speeds();
  clearances_ -= speeds_;
  stress_ = stress;
}

double MarginWatch::present_margin(int facet) const {
  return capacities_[facet] - load_factor_ * demands_[facet] + system_.apply_row(facet, stress_.data());
}

void MarginWatch::evaluate(int k) {
  const FacetBlock& block = system_.blocks[k];
  const int first = block.first;
  const Eigen::Index width = system_.rows.cols();
  evaluate_block(
      &margins_[first], &rates_[first],
      {&system_.block_rows[first * width], &capacities_[first], &demands_[first], &stress_[block.first_force],
       &stress_rate_[block.first_force], block.count, load_factor_, load_rate_},
      width);
  if (block.kind == FacetKind::release) {
    if (load_rate_ == 0) rates_.segment(first, block.count) += shedding_.segment(first, block.count);
    return;
  }
  clearances_[k] = margins_.segment(first, block.count).minCoeff();
  if (block.guard < 0) return;
  margins_[block.guard] = present_margin(block.guard);
  rates_[block.guard] =
      load_rate_ * demands_[block.guard] - system_.apply_row(block.guard, stress_rate_.data());
  clearances_[k] = std::max(clearances_[k], margins_[block.guard]);
}

void MarginWatch::break_element(int element) {
  const auto blocks = std::ranges::equal_range(system_.blocks, element, {}, &FacetBlock::element);
  for (const FacetBlock& block : blocks) {
    const auto k = static_cast<int>(&block - system_.blocks.data());
    clearances_[k] = block.kind == FacetKind::release ? -kInfinity : kInfinity;
    if (block.kind == FacetKind::release) releases_.push_back(k);
  }
}

}  // namespace seamargin
