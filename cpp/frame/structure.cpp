#include "frame/structure.hpp"

#include <algorithm>
#include <utility>

#include "frame/stiffness.hpp"

namespace seamargin {

Structure::Structure(FrameModel model) : model_(std::move(model)), first_force_{0} {
  beams_.reserve(model_.node_i.size());
  for (int member = 0; member < model_.node_i.size(); ++member) {
    first_force_.push_back(first_force_.back() + beams_.emplace_back(model_, member).force_count());
  }
  for (int row = 0; row < model_.span_member.size(); ++row) {
    beams_[model_.span_member[row]].add_span_load(model_, row);
  }
  assemble();
  solve_patterns();
  build_facets();
}

Structure::~Structure() = default;

void Structure::assemble() {
  const Eigen::Index all = model_.held.size();
  loads_ = model_.nodal_loads;
  Vector diagonal = Vector::Zero(all);
  std::vector<Eigen::Triplet<double>> entries;
  for (std::size_t member = 0; member < beams_.size(); ++member) {
    const Beam& beam = beams_[member];
    const auto compatibility = beam.compatibility();
    const Matrix span_loads = beam.has_span_loads() ? beam.span_nodal_loads(pattern_count()) : Matrix();
    for (int local = 0; local < Beam::kFreedoms; ++local) {
      const int freedom = beam.freedom(local);
      if (beam.has_span_loads()) loads_.row(freedom) += span_loads.row(local);
      diagonal[freedom] += compatibility.col(local).squaredNorm();
      for (int force = 0; force < beam.force_count(); ++force) {
        const double value = compatibility(force, local);
        if (value != 0) entries.emplace_back(first_force_[member] + force, freedom, value);
      }
    }
  }

  // A pin joint's rotation is no mechanism: nothing turns with it, unless a moment is applied.
  std::vector<int> column(all, -1);
  std::vector<double> scale;
  for (int freedom = 0; freedom < all; ++freedom) {
    const bool idle = freedom % kNodeFreedoms >= 3 && diagonal[freedom] == 0 && loads_.row(freedom).isZero(0);
    if (model_.held.data()[freedom] || idle) continue;
    column[freedom] = static_cast<int>(freedoms_.size());
    freedoms_.push_back(freedom);
    scale.push_back(diagonal.segment<3>(freedom - freedom % 3).sum());
  }
  std::erase_if(entries, [&](const auto& entry) { return column[entry.col()] < 0; });
  for (auto& entry : entries) entry = {entry.row(), column[entry.col()], entry.value()};
  SparseMatrix compatibility(first_force_.back(), static_cast<Eigen::Index>(freedoms_.size()));
  compatibility.setFromTriplets(entries.begin(), entries.end());
  stiffness_ =
      std::make_unique<Stiffness>(compatibility, freedoms_, Vector::Map(scale.data(), compatibility.cols()));
}

void Structure::solve_patterns() {
  forces_ = Matrix::Zero(first_force_.back(), pattern_count());
  for (std::size_t member = 0; member < beams_.size(); ++member) {
    const Beam& beam = beams_[member];
    if (!beam.has_span_loads()) continue;
    forces_.middleRows(first_force_[member], beam.force_count()) = -beam.span_deformations(pattern_count());
  }
  displacements_ = Matrix::Zero(loads_.rows(), pattern_count());
  for (int pattern = 0; pattern < pattern_count(); ++pattern) {
    Vector forces = forces_.col(pattern);
    displacements_(freedoms_, pattern) = stiffness_->equilibrate(forces, loads_(freedoms_, pattern));
    forces_.col(pattern) = forces;
  }
}

void Structure::build_facets() {
  const auto count = static_cast<int>(model_.facet_member.size());
  const bool wide = std::ranges::any_of(beams_, [](const Beam& beam) { return beam.force_count() > 3; });
  const int width = wide ? kBasicForces : 3;
  PlasticSystem& system = plastic_;
  system.rows = RowMatrix::Zero(count, width);
  system.demand.resize(count, pattern_count());
  system.capacity = model_.facet_capacity;
  system.load_variables = model_.load_variables;
  system.stress_size = (first_force_.back() + width + 7) / 8 * 8;
  system.element_start.assign(beams_.size() + 1, 0);

  const Eigen::RowVectorXd pattern_sizes = forces_.colwise().norm();
  Beam::ByForce<kResultants> section;
  Matrix span;
  for (int facet = 0; facet < count; ++facet) {
    const int member = model_.facet_member[facet];
    const Beam& beam = beams_[member];
    const auto kind = static_cast<FacetKind>(model_.facet_kind[facet]);
    system.facets.push_back({member, model_.facet_group[facet], model_.facet_site[facet],
                             model_.facet_variable[facet], model_.facet_partner[facet], kind});
    system.first_force.push_back(first_force_[member]);
    system.has_brittle |= kind == FacetKind::brittle;
    system.has_brittle_spans |= kind == FacetKind::brittle && beam.has_span_loads();
    ++system.element_start[member + 1];

    const double position = model_.facet_position[facet];
    if (facet == 0 || member != model_.facet_member[facet - 1] ||
        position != model_.facet_position[facet - 1]) {
      section = beam.section(position);
      if (beam.has_span_loads()) span = beam.span_resultants(position, pattern_count());
    }
    const Beam::Resultants weights = model_.facet_weights.row(facet);
    const Beam::ByForce<1> row = section * weights;
    system.rows.row(facet).head(row.size()) = row;
    const bool spanned = beam.has_span_loads() && kind != FacetKind::release;
    for (int pattern = 0; pattern < pattern_count(); ++pattern) {
      const double direct = spanned ? weights.dot(span.col(pattern)) : 0.0;
      const double demand = direct + row.dot(forces_.col(pattern).segment(first_force_[member], row.size()));
      // Round-off must not pass for a load: it would give a finite collapse load where none exists.
      const double noise = 1e-13 * (row.norm() * pattern_sizes[pattern] + std::abs(direct));
      system.demand(facet, pattern) = std::abs(demand) > noise ? demand : 0.0;
    }
  }
  for (std::size_t member = 0; member < beams_.size(); ++member) {
    system.element_start[member + 1] += system.element_start[member];
  }
  system.row_norms = system.rows.rowwise().squaredNorm();
  system.influence = std::make_unique<Influence>(first_force_.back(), [this](int force) {
    Vector stress = Vector::Unit(first_force_.back(), force);
    stiffness_->equilibrate(stress, Vector::Zero(stiffness_->freedom_count()));
    return stress;
  });
}

ElasticState Structure::elastic(const Vector& x) const {
  const Vector magnitudes = x(model_.load_variables);
  const Vector forces = forces_ * magnitudes;
  ElasticState state{displacements_ * magnitudes, -loads_ * magnitudes,
                     RowMatrix(beams_.size(), 2 * kResultants)};
  for (int member = 0; member < std::ssize(beams_); ++member) {
    const Beam& beam = beams_[member];
    const Beam::ByForce<1> basic = forces.segment(first_force_[member], beam.force_count());
    const Beam::EndForces end_forces = beam.compatibility().transpose() * basic;
    for (int local = 0; local < Beam::kFreedoms; ++local)
      state.reactions[beam.freedom(local)] += end_forces[local];
    for (int end = 0; end < 2; ++end) {
      state.end_resultants.row(member).segment<kResultants>(end * kResultants) =
          beam.section(end).transpose() * basic + beam.span_resultants(end, pattern_count()) * magnitudes;
    }
  }
  return state;
}

}  // namespace seamargin
