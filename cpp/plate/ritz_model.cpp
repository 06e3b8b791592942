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
  Harmonic(const std::vector<Station>& stations, int waves) {
    for (const Station& station : stations) {
      sin.push_back(std::sin(waves * pi * station.position));
      cos.push_back(std::cos(waves * pi * station.position));
    }
  }
  Values sin, cos;
};

// Appends a block of points that holds scale × along_x × along_y.
void append(Values& to, Size points, double scale, const Values& along_x, const Values& along_y) {
  to.resize(to.size() + points);
  auto next = to.end() - points;
  for (const double x : along_x) {
    for (const double y : along_y) *next++ = scale * x * y;
  }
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
  const auto used = static_cast<Size>(series.along_x.size() * series.along_y.size());
  points_ = (used + kPointsInBlock - 1) / kPointsInBlock * kPointsInBlock;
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
  add_mean_strains(problem);
  add_deflection_terms(problem, series);
  resultants_.resize(6 * points_);
  section_.resize(18 * points_);
  actions_.resize(5 * points_);
  force_changes_.resize(3 * points_ * size());
  action_changes_.resize(shapes_.size());
}

void Model::add_in_plane_terms(const Problem& problem, const Series& series) {
  strains_.reserve(3 * points_ * (2 * series.in_plane.size() + 3));
  for (const Waves waves : series.in_plane) {
    const Harmonic x(series.along_x, waves.x), y(series.along_y, waves.y);
    const double kx = waves.x / problem.slenderness_x, ky = waves.y / problem.slenderness_y;
    const double norm = std::hypot(kx, ky);
    for (const bool is_u : {true, false}) {
      if ((is_u ? waves.x : waves.y) == 0) continue;
      append(strains_, points_, is_u ? kx / norm : 0, x.cos, y.cos);
      append(strains_, points_, is_u ? 0 : ky / norm, x.cos, y.cos);
      append(strains_, points_, -(is_u ? ky : kx) / norm, x.sin, y.sin);
      ++stretches_;
      if (problem.stress[2] == 0) continue;
      // Without its mean shear strain, the term takes no work from a uniform shear stress on the edges.
      double* shear = &strains_[strains_.size() - points_];
      const double mean = kernels::dot(shear, weights_.data(), points_);
      for (Size p = 0; p < points_; ++p) shear[p] -= mean;
    }
  }
}

// Those on which the load does no work come first.
void Model::add_mean_strains(const Problem& problem) {
  const auto [sx, sy, tau] = problem.stress;
  const double angle = std::atan2(sy, sx), squared = sx * sx + sy * sy + tau * tau;
  means_.push_back({-std::sin(angle), std::cos(angle), 0});
  if (tau != 0) means_.push_back({-tau * std::cos(angle), -tau * std::sin(angle), std::hypot(sx, sy)});
  means_.push_back({sx / squared, sy / squared, tau / squared});
  for (const auto& mean : means_) {
    for (const double strain : mean) strains_.insert(strains_.end(), points_, strain);
    ++stretches_;
  }
}

void Model::add_deflection_terms(const Problem& problem, const Series& series) {
  Values initial;
  for (const Waves waves : series.deflection) {
    const Harmonic x(series.along_x, waves.x), y(series.along_y, waves.y);
    const double kx = pi * waves.x / problem.slenderness_x, ky = pi * waves.y / problem.slenderness_y;
    append(shapes_, points_, kx, x.cos, y.sin);
    append(shapes_, points_, ky, x.sin, y.cos);
    append(shapes_, points_, kx * kx, x.sin, y.sin);
    append(shapes_, points_, ky * ky, x.sin, y.sin);
    append(shapes_, points_, -2 * kx * ky, x.cos, y.cos);
    append(heights_, points_, 1, x.sin, y.sin);
    const bool pressed = waves.x % 2 == 1 && waves.y % 2 == 1;
    pressure_.push_back(pressed ? problem.pressure * 4 / (pi * pi * waves.x * waves.y) : 0);
    const bool given = waves.x == problem.shape.x && waves.y == problem.shape.y;
    initial.push_back((given ? problem.deflection : 0) + (given || waves.y == 1 ? kSeed / waves.x : 0));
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
  const Size n = points_, stride = size();
  out.resize(stride * stride);
  stretch_response(force_changes_.data(), strains_.data(), stretches_, n, section_.data());
  bend_response(&force_changes_[3 * n * stretches_], action_changes_.data(), shapes_.data(), bends_, n,
                section_.data(), bending_.data(), resultants_.data());
  column_products(out.data(), stride, force_changes_.data(), stride, strains_.data(), stretches_, 3 * n,
                  true);
  column_products(&out[stretches_ * (stride + 1)], stride, action_changes_.data(), bends_, shapes_.data(),
                  bends_, 5 * n, true);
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

double Model::deflection(const Values& state) const {
  Values heights(points_);
  add_columns(heights, heights_, &state[stretches_], bends_);
  const auto [lowest, highest] = std::ranges::minmax(heights);
  return std::max(-lowest, highest);
}

}  // namespace seamargin::ritz
