#include "search/margin_table.hpp"

#include "probability/simd.hpp"
#include "support/kernels.hpp"

namespace seamargin {
namespace {

struct StepMoments {
  double sign, mean, variance, with_first, loading;
};

// Each margin loses influence times the step's margin, with which it has the covariance shared + shift.
SEAMARGIN_VECTORISED void update_moments(double* __restrict after, const double* __restrict before,
                                         const double* __restrict influences, const double* __restrict shared,
                                         const double* __restrict shift, kernels::Size width, StepMoments step) {
  for (kernels::Size f = 0; f < width; ++f) {
    const double amount = step.sign * influences[f];
    after[f] = before[f] - amount * step.mean;
    after[f + width] = before[f + width] + amount * (amount * step.variance - 2 * (shared[f] + shift[f]));
    after[f + 2 * width] = before[f + 2 * width] - amount * step.with_first;
    after[f + 3 * width] = before[f + 3 * width] - amount * step.loading;
  }
}

}  // namespace

MarginTable::MarginTable(const Problem& problem)
    : problem_(problem),
      width_((problem.system.size() + 7) / 8 * 8),
      levels_(Matrix::Zero(4 * width_, 16)),
      load_covariances_(problem.system.demand.cols()),
      overlaps_(16),
      stress_(problem.system.stress_size),
      influences_(Vector::Zero(width_)),
      shared_(Vector::Zero(width_)),
      shift_(Vector::Zero(width_)) {
  const int count = problem.system.size();
  levels_.col(0).segment(0, count) = problem.means;
  levels_.col(0).segment(width_, count) = problem.variances;
  levels_.col(0).segment(3 * width_, count) = problem.loadings;
}

// Of each elastic margin with the margin whose covariances with x are in covariances_.
void MarginTable::elastic_covariances(double* out) {
  const PlasticSystem& system = problem_.system;
  for (int facet = 0; facet < system.size(); ++facet) {
    out[facet] = system.capacity[facet] * covariances_[system.facets[facet].variable];
  }
  for (int load = 0; load < load_covariances_.size(); ++load) {
    load_covariances_[load] = covariances_[system.load_variables[load]];
  }
  kernels::subtract_columns(out, system.demand.data(), system.size(), system.size(), load_covariances_.data(),
                            load_covariances_.size());
}

void MarginTable::start(const Vector& first_margin) {
  valid_ = 0;
  first_ = -problem_.variables.failure_region(first_margin).alpha;
  problem_.variables.spread(first_, covariances_);
  elastic_covariances(&levels_(2 * width_, 0));
}

void MarginTable::apply_step(const MarginBasis& basis, int step) {
  const RandomVariables& variables = problem_.variables;
  variables.gradient(basis.margin(step), gradient_);
  variables.spread(gradient_, covariances_);
  elastic_covariances(shared_.data());

  // The earlier steps' part of those covariances, summed as one self-stress.
  kernels::column_dots(overlaps_.data(), basis.margin(0), basis.stride(), variables.size(), covariances_.data(), step);
  for (int earlier = 0; earlier < step; ++earlier) overlaps_[earlier] *= basis.sign(earlier);
  stress_.setZero();
  kernels::subtract_columns(stress_.data(), basis.stress(0), basis.stride(), stress_.size(), overlaps_.data(), step);
  problem_.system.apply_rows(stress_.data(), shift_.data());
  problem_.system.apply_rows(basis.stress(step), influences_.data());

  const StepMoments moments{basis.sign(step), kernels::dot(basis.margin(step), variables.mean.data(), variables.size()),
                            gradient_.squaredNorm(), gradient_.dot(first_), basis.loading(step)};
  update_moments(&levels_(0, step + 1), &levels_(0, step), influences_.data(), shared_.data(), shift_.data(), width_, moments);
}

MarginTable::Level MarginTable::update(const MarginBasis& basis) {
  if (basis.steps() >= levels_.cols()) {
    grow(levels_, levels_.rows(), basis.steps() * 3 / 2);
    overlaps_.resize(levels_.cols());
  }
  for (; valid_ < basis.steps(); ++valid_) apply_step(basis, valid_);
  const double* level = &levels_(0, basis.steps());
  return {level, level + width_, level + 2 * width_, level + 3 * width_};
}

}  // namespace seamargin
