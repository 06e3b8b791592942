#include "frame/plastic_system.hpp"

#include <algorithm>
#include <cmath>

namespace seamargin {
namespace {

constexpr int kLargestBlock = 32;

template <int Width>
void apply_fixed_rows(const PlasticSystem& system, const double* stress, double* out) {
  const double* row = system.rows.data();
  for (const int first : system.first_force) {
    double sum = 0;
    for (int k = 0; k < Width; ++k) sum += row[k] * stress[first + k];
    *out++ = sum;
    row += Width;
  }
}

}  // namespace

void PlasticSystem::form_blocks(const std::vector<int>& element_forces) {
  for (int facet = 0; facet < size(); ++facet) {
    const auto& [element, group, site, variable, partner, kind] = facets[facet];
    if (kind == FacetKind::guard) continue;
    const int guard = kind == FacetKind::brittle ? partner : -1;
    const auto extends = [&](const FacetBlock& last, const Facet& next) {
      return last.element == next.element && last.kind == next.kind && last.guard == guard &&
             last.first + last.count == facet && last.count < kLargestBlock;
    };
    if (blocks.empty() || !extends(blocks.back(), facets[facet])) {
      const int forces = element_forces[element + 1] - element_forces[element];
      blocks.push_back({facet, 0, element, first_force[facet], forces, guard, kind,
                        guard >= 0 ? std::sqrt(row_norms[guard]) : 0.0});
    }
    ++blocks.back().count;
    blocks.back().longest_row = std::max(blocks.back().longest_row, std::sqrt(row_norms[facet]));
  }
  block_rows.setZero(rows.size());
  for (const FacetBlock& block : blocks) {
    Matrix::Map(&block_rows[block.first * rows.cols()], block.count, rows.cols()) =
        rows.middleRows(block.first, block.count);
  }
}

std::vector<int> PlasticSystem::releases(int element) const {
  std::vector<int> found;
  for (int facet = element_start[element]; facet < element_start[element + 1]; ++facet) {
    if (is(facet, FacetKind::release) && facets[facet].partner > facet) found.push_back(facet);
  }
  return found;
}

bool PlasticSystem::resists(const Flows& flows) const {
  return std::ranges::any_of(flows, [&](const Flow& flow) { return resists(flow.facet); });
}

double PlasticSystem::resistance(const Flows& flows) const {
  double sum = 0;
  for (const auto [facet, amount] : flows) sum += resists(facet) ? amount : 0.0;
  return sum;
}

bool PlasticSystem::any_flow(const Flows& flows, FacetKind kind) const {
  return std::ranges::any_of(flows, [&](const Flow& flow) { return is(flow.facet, kind); });
}

void PlasticSystem::apply_rows(const double* stress, double* out) const {
  if (rows.cols() == 3) {
    apply_fixed_rows<3>(*this, stress, out);
  } else {
    apply_fixed_rows<6>(*this, stress, out);
  }
}

void PlasticSystem::self_stress(int facet, double* out) const {
  std::fill_n(out, stress_size, 0.0);
  add_self_stress(facet, 1, out);
}

void PlasticSystem::add_self_stress(int facet, double amount, double* out) const {
  for (int k = 0; k < rows.cols(); ++k) {
    if (rows(facet, k) != 0) influence->add_column(first_force[facet] + k, amount * rows(facet, k), out);
  }
}

Vector PlasticSystem::capacities(const Vector& x) const {
  Vector values(size());
  for (int facet = 0; facet < size(); ++facet) values[facet] = capacity[facet] * x[facets[facet].variable];
  return values;
}

Vector PlasticSystem::demands(const Vector& x) const { return demand * Vector(x(load_variables)); }

double PlasticSystem::margin_at(int facet, const Vector& x, double load_factor) const {
  double margin = capacity[facet] * x[facets[facet].variable];
  for (int load = 0; load < demand.cols(); ++load)
    margin -= load_factor * demand(facet, load) * x[load_variables[load]];
  return margin;
}

Vector PlasticSystem::margin(const Flows& flows, Eigen::Index variable_count) const {
  Vector coefficients = Vector::Zero(variable_count);
  Vector gross = Vector::Zero(variable_count);
  const auto add = [&](int variable, double term) {
    coefficients[variable] += term;
    gross[variable] += std::abs(term);
  };
  for (const auto [facet, amount] : flows) {
    add(facets[facet].variable, amount * capacity[facet]);
    for (int load = 0; load < demand.cols(); ++load) add(load_variables[load], -amount * demand(facet, load));
  }
  // What is left when terms cancel is round-off, and must not make a certain margin look random.
  return (coefficients.array().abs() > kNegligible * gross.array()).select(coefficients, 0.0);
}

}  // namespace seamargin
