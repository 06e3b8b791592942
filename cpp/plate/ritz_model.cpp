#include "plate/ritz_model.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "plate/section.hpp"
#include "support/kernels.hpp"

namespace seamargin::ritz {
namespace {

using std::numbers::pi;

// Thicknesses of initial deflection in every shape with one half-wave across, so that none is missed.
constexpr double kSeed = 2e-4;

struct Harmonic {
  Harmonic(const std::vector<Station>& stations, int waves, double shift = 0) {
    for (const Station& station : stations) {
      sin.push_back(std::sin(waves * pi * (station.position + shift)));
      cos.push_back(std::cos(waves * pi * (station.position + shift)));
    }
  }
  Values sin, cos;
};

// Appends a block of points for each factor.
void append(Values& to, Size points, const std::vector<Projection::Factor>& factors) {
  for (const auto& [scale, along_x, along_y] : factors) {
    to.resize(to.size() + points);
    auto next = to.end() - points;
    for (const double x : along_x) {
      for (const double y : along_y) *next++ = scale * x * y;
    }
  }
}

Values by_point(const Values& columns, Size points, Size components, Size terms) {
  const Size run = padded(terms);
  Values turned(points * components * run);
  for (Size k = 0; k < terms; ++k) {
    for (Size c = 0; c < components; ++c) {
      for (Size p = 0; p < points; ++p)
        turned[(p * components + c) * run + k] = columns[(k * components + c) * points + p];
    }
  }
  return turned;
}

// out += matrix × amounts
void add_columns(Values& out, const Values& matrix, const double* amounts, Size columns) {
  const auto rows = static_cast<Size>(out.size());
  for (double& value : out) value = -value;
  kernels::subtract_columns(out.data(), matrix.data(), rows, rows, amounts, columns);
  for (double& value : out) value = -value;
}

}  // namespace

Model::Model(const Problem& problem) : poisson_(problem.poisson) {
  const Series series = choose_series(problem);
  stations_x_ = std::ssize(series.along_x);
  stations_y_ = std::ssize(series.along_y);
  points_ = padded(stations_x_ * stations_y_);
  static_assert(kRun % kPointsInBlock == 0);
  weights_.resize(points_);
  initial_strains_.resize(3 * points_);
  Size p = 0;
  for (const Station& x : series.along_x) {
    for (const Station& y : series.along_y) {
      weights_[p] = x.weight * y.weight;
      initial_strains_[p] = y.residual - poisson_ * x.residual;
      initial_strains_[points_ + p++] = x.residual - poisson_ * y.residual;
    }
  }
  add_in_plane_terms(problem, series);
  add_mean_strains(problem, series);
  add_deflection_terms(problem, series);
  resultants_.resize(6 * points_);
  section_.resize(18 * points_);
  actions_.resize(5 * points_);
  strains_by_point_ = by_point(strains_, points_, 3, stretches_);
  shapes_by_point_ = by_point(shapes_, points_, 5, bends_);
  force_changes_.resize(3 * stations_y_ * stride());
  action_changes_.resize(5 * stations_y_ * padded(bends_));
}

void Model::add_in_plane_terms(const Problem& problem, const Series& series) {
  strains_.reserve(3 * points_ * (2 * series.in_plane.size() + 3));
  for (const Waves waves : series.in_plane) {
    const Harmonic x(series.along_x, waves.x), y(series.along_y, waves.y);
    const double kx = waves.x / problem.slenderness_x, ky = waves.y / problem.slenderness_y;
    const double norm = std::hypot(kx, ky);
    for (const bool is_u : {true, false}) {
      if ((is_u ? waves.x : waves.y) == 0) continue;
      const std::vector<Projection::Factor> factors{{is_u ? kx / norm : 0, x.cos, y.cos},
                                                    {is_u ? 0 : ky / norm, x.cos, y.cos},
                                                    {-(is_u ? ky : kx) / norm, x.sin, y.sin}};
      append(strains_, points_, factors);
      on_strains_.add_term(waves.y, factors);
      ++stretches_;
      if (problem.stress[2] == 0) continue;
      // Without its mean shear strain, the term takes no work from a uniform shear stress on the edges.
      double* shear = &strains_[strains_.size() - points_];
      const double mean = kernels::dot(shear, weights_.data(), points_);
      for (Size p = 0; p < points_; ++p) shear[p] -= mean;
      mean_shears_.push_back(mean);
    }
  }
}

// Those on which the load does no work come first.
void Model::add_mean_strains(const Problem& problem, const Series& series) {
  const auto [sx, sy, tau] = problem.stress;
  const double angle = std::atan2(sy, sx), squared = sx * sx + sy * sy + tau * tau;
  means_.push_back({-std::sin(angle), std::cos(angle), 0});
  if (tau != 0) means_.push_back({-tau * std::cos(angle), -tau * std::sin(angle), std::hypot(sx, sy)});
  means_.push_back({sx / squared, sy / squared, tau / squared});
  const Values x(series.along_x.size(), 1.0), y(series.along_y.size(), 1.0);
  for (const auto& mean : means_) {
    const std::vector<Projection::Factor> factors{{mean[0], x, y}, {mean[1], x, y}, {mean[2], x, y}};
    append(strains_, points_, factors);
    on_strains_.add_term(-1, factors);
    ++stretches_;
  }
}

void Model::add_deflection_terms(const Problem& problem, const Series& series) {
  Values initial;
  for (const Waves waves : series.deflection) {
    const Harmonic x(series.along_x, waves.x), y(series.along_y, waves.y);
    const double kx = pi * waves.x / problem.slenderness_x, ky = pi * waves.y / problem.slenderness_y;
    const std::vector<Projection::Factor> factors{{kx, x.cos, y.sin},
                                                  {ky, x.sin, y.cos},
                                                  {kx * kx, x.sin, y.sin},
                                                  {ky * ky, x.sin, y.sin},
                                                  {-2 * kx * ky, x.cos, y.cos}};
    append(shapes_, points_, factors);
    on_shapes_.add_term(waves.y, factors);
    // Heights are taken at the corners of the cells, as the plate's centre is one.
    const Harmonic corner_x(series.along_x, waves.x, 0.5 / series.cells.x);
    const Harmonic corner_y(series.along_y, waves.y, 0.5 / series.cells.y);
    append(heights_, points_, {{1, corner_x.sin, corner_y.sin}});
    const bool pressed = waves.x % 2 == 1 && waves.y % 2 == 1;
    pressure_.push_back(pressed ? problem.pressure * 4 / (pi * pi * waves.x * waves.y) : 0);
    const bool given = waves.x == problem.shape.x && waves.y == problem.shape.y;
    initial.push_back((given ? problem.deflection : 0) + (given || waves.y == 1 ? kSeed / waves.x : 0));
    curvatures_.push_back(kx * kx + ky * ky);
    shortest_.push_back(waves.x > series.resolved.x || waves.y > series.resolved.y ? 1 : 0);
    ++bends_;
  }
  initial_slopes_.resize(5 * points_);
  add_columns(initial_slopes_, shapes_, initial.data(), bends_);
  std::fill(initial_slopes_.begin() + 2 * points_, initial_slopes_.end(), 0.0);
  for (Size p = 0; p < points_; ++p) {
    const double wx = initial_slopes_[p], wy = initial_slopes_[points_ + p];
    initial_strains_[p] -= wx * wx / 2;
    initial_strains_[points_ + p] -= wy * wy / 2;
    initial_strains_[2 * points_ + p] -= wx * wy;
  }
}

void Model::forces(const Values& state, double pressure_share, Values& out) {
  const Size n = points_;
  membrane_ = initial_strains_;
  bending_ = initial_slopes_;
  add_columns(membrane_, strains_, state.data(), stretches_);
  add_columns(bending_, shapes_, &state[stretches_], bends_);
  for (Size p = 0; p < n; ++p) {
    const double wx = bending_[p], wy = bending_[n + p];
    membrane_[p] += wx * wx / 2;
    membrane_[n + p] += wy * wy / 2;
    membrane_[2 * n + p] += wx * wy;
  }
  section_response(n, poisson_, weights_.data(), membrane_.data(), &bending_[2 * n], resultants_.data(),
                   section_.data());
  for (Size p = 0; p < n; ++p) {
    const double wx = bending_[p], wy = bending_[n + p], shear = resultants_[2 * n + p];
    actions_[p] = resultants_[p] * wx + shear * wy;
    actions_[n + p] = resultants_[n + p] * wy + shear * wx;
  }
  std::copy(resultants_.begin() + 3 * n, resultants_.end(), actions_.begin() + 2 * n);
  out.resize(size());
  kernels::column_dots(out.data(), strains_.data(), 3 * n, 3 * n, resultants_.data(), stretches_);
  kernels::column_dots(&out[stretches_], shapes_.data(), 5 * n, 5 * n, actions_.data(), bends_);
  for (Size k = 0; k < bends_; ++k) out[stretches_ + k] -= pressure_share * pressure_[k];
}

void Model::tangent(Values& out) {
  const Size rows = stride(), stretch_run = padded(stretches_), bend_run = padded(bends_);
  const Size gap = stations_y_ * rows;
  out.assign(rows * size(), 0.0);
  Values shear_changes(rows);
  for (Size x = 0, p = 0; x < stations_x_; ++x) {
    for (Size y = 0; y < stations_y_; ++y, ++p) {
      PointState point{.tangent = {}, .force = {}, .slope = {bending_[p], bending_[points_ + p]}};
      for (Size c = 0; c < 18; ++c) point.tangent[c] = section_[c * points_ + p];
      for (Size c = 0; c < 3; ++c) point.force[c] = resultants_[c * points_ + p];
      double* forces = &force_changes_[y * rows];
      stretch_response(point, &strains_by_point_[3 * p * stretch_run], stretch_run, forces, gap);
      bend_response(point, &shapes_by_point_[5 * p * bend_run], bend_run, forces + stretches_, gap,
                    &action_changes_[y * bend_run], stations_y_ * bend_run);
      if (mean_shears_.empty()) continue;
      for (Size k = 0; k < rows; ++k) shear_changes[k] -= forces[2 * gap + k];
    }
    on_strains_.gather(x, force_changes_.data(), rows);
    on_shapes_.gather(x, action_changes_.data(), bend_run);
  }
  on_strains_.project(out.data(), rows);
  multiply({out.data(), rows, rows, std::ssize(mean_shears_)}, shear_changes.data(), rows,
           mean_shears_.data(), 1, true);
  on_shapes_.project(&out[stretches_ * (rows + 1)], rows);
}

std::array<double, 3> Model::mean_strain(const Values& state) const {
  std::array<double, 3> strain{};
  const double* amount = &state[stretches_ - means_.size()];
  for (const auto& mean : means_) {
    for (int c = 0; c < 3; ++c) strain[c] += *amount * mean[c];
    ++amount;
  }
  return strain;
}

double Model::roughness(const Values& state) const {
  double all = 0, shortest = 0;
  for (Size k = 0; k < bends_; ++k) {
    const double curvature = curvatures_[k] * state[stretches_ + k];
    all += curvature * curvature;
    shortest += shortest_[k] * curvature * curvature;
  }
  // Curvature far below that of first yield, which is 2, has no bearing on the strength.
  return std::sqrt(shortest / (all + 4));
}

double Model::deflection(const Values& state) const {
  Values heights(points_);
  add_columns(heights, heights_, &state[stretches_], bends_);
  const auto [lowest, highest] = std::ranges::minmax(heights);
  return std::max(-lowest, highest);
}

}  // namespace seamargin::ritz
