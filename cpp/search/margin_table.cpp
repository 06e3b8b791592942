#include "search/margin_table.hpp"

#include "probability/simd.hpp"
#include "support/kernels.hpp"

namespace seamargin {
namespace {

struct StepMoments {
  double sign, mean, variance, loading;
};

// Each margin loses its influence times the step's margin.
SEAMARGIN_VECTORISED void update_moments(double* __restrict after, const double* __restrict before,
                                         const double* __restrict influences,
                                         const double* __restrict covariances, kernels::Size width,
                                         StepMoments step) {
  for (kernels::Size f = 0; f < width; ++f) {
    const double amount = step.sign * influences[f];
    after[f] = before[f] - amount * step.mean;
    after[f + width] = before[f + width] + amount * (amount * step.variance - 2 * covariances[f]);
    after[f + 2 * width] = before[f + 2 * width] - amount * step.loading;
  }
}

}  // namespace

MarginTable::MarginTable(const Problem& problem, Workers& workers)
    : problem_(problem),
      workers_(workers),
      width_((problem.system.size() + 7) / 8 * 8),
      levels_(3 * width_, 16),
      with_loads_(problem.system.demand.cols()),
      overlaps_(16),
      stress_(problem.system.stress_size),
      influences_(Vector::Zero(width_)),
      covariances_(Vector::Zero(width_)) {
  const int count = problem.system.size();
  levels_.col(0).setZero();
  levels_.col(0).segment(0, count) = problem.means;
  levels_.col(0).segment(width_, count) = problem.variances;
  levels_.col(0).segment(2 * width_, count) = problem.loadings;
}

// Of every margin after some steps with one that has this gradient. The steps' part is one self-stress.
void MarginTable::covariances_with(const Vector& gradient, const MarginBasis& basis, int steps) {
  const PlasticSystem& system = problem_.system;
  problem_.variables.spread(gradient, with_variables_);
  kernels::column_dots(overlaps_.data(), basis.margin(0), basis.stride(), with_variables_.size(),
                       with_variables_.data(), steps);
  for (int step = 0; step < steps; ++step) overlaps_[step] *= basis.sign(step);
  stress_.setZero();
  kernels::subtract_columns(stress_.data(), basis.stress(0), basis.stride(), stress_.size(), overlaps_.data(),
                            steps);
  system.apply_rows(stress_.data(), covariances_.data());
  for (int facet = 0; facet < system.size(); ++facet) {
    covariances_[facet] += system.capacity[facet] * with_variables_[system.facets[facet].variable];
  }
  for (int load = 0; load < with_loads_.size(); ++load)
    with_loads_[load] = with_variables_[system.load_variables[load]];
  kernels::subtract_columns(covariances_.data(), system.demand.data(), system.size(), system.size(),
                            with_loads_.data(), with_loads_.size());
}

void MarginTable::apply_step(const MarginBasis& basis, int step) {
  const RandomVariables& variables = problem_.variables;
  variables.gradient(basis.margin(step), gradient_);
  covariances_with(gradient_, basis, step);
  problem_.system.apply_rows(basis.stress(step), influences_.data());
  const StepMoments moments{basis.sign(step),
                            kernels::dot(basis.margin(step), variables.mean.data(), variables.size()),
                            gradient_.squaredNorm(), basis.loading(step)};
  update_moments(&levels_(0, step + 1), &levels_(0, step), influences_.data(), covariances_.data(), width_,
                 moments);
}

MarginTable::Level MarginTable::update(const MarginBasis& basis, const HalfSpace& anchor) {
  if (basis.steps() >= levels_.cols()) {
    // Not zeroed, so that memory is touched one step at a time, and only if the path gets there.
    Matrix larger(levels_.rows(), basis.steps() * 3 / 2);
    for (int step = 0; step <= valid_; ++step) {
      workers_.checkpoint();
      larger.col(step) = levels_.col(step);
    }
    levels_.swap(larger);
    overlaps_.resize(levels_.cols());
  }
  for (const int first = valid_; valid_ < basis.steps(); ++valid_) {
    if ((valid_ - first) % 8 == 7)
      workers_.checkpoint();  // a task that resumes has a whole path to catch up on
    apply_step(basis, valid_);
  }
  gradient_ = -anchor.alpha;
  covariances_with(gradient_, basis, basis.steps());
  const double* level = &levels_(0, basis.steps());
  return {level, level + width_, level + 2 * width_, covariances_.data()};
}

}  // namespace seamargin
