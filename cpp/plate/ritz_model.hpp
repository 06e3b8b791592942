#pragma once

// The Rayleigh-Ritz equations of an imperfect plate with Marguerre's strains.

#include <array>
#include <vector>

#include "plate/projection.hpp"
#include "plate/series.hpp"

namespace seamargin::ritz {

// The unknowns are the in-plane terms, then the shortening (the mean strain on which the load works), then
// the added deflection terms in thicknesses.
class Model {
 public:
  explicit Model(const Problem& problem);

  [[nodiscard]] Size size() const { return stretches_ + bends_; }
  [[nodiscard]] Size stride() const { return padded(stretches_ + padded(bends_)); }  // of the tangent
  [[nodiscard]] Size shortening() const { return stretches_ - 1; }
  [[nodiscard]] Size first_bend() const { return stretches_; }

  // Internal forces less a share of the pressure. That on the shortening is the in-plane load.
  void forces(const Values& state, double pressure_share, Values& out);

  // The lower triangle of the tangent, at the state last given to forces().
  void tangent(Values& out);

  // The mean strains: x, y and shear.
  [[nodiscard]] std::array<double, 3> mean_strain(const Values& state) const;

  // The largest added deflection.
  [[nodiscard]] double deflection(const Values& state) const;

  // The share of the curvature, as a root mean square, that the shortest terms hold.
  [[nodiscard]] double roughness(const Values& state) const;

 private:
  void add_in_plane_terms(const Problem& problem, const Series& series);
  void add_mean_strains(const Problem& problem, const Series& series);
  void add_deflection_terms(const Problem& problem, const Series& series);

  double poisson_;
  Size points_, stations_x_, stations_y_, stretches_ = 0, bends_ = 0;
  std::vector<std::array<double, 3>> means_;
  Values curvatures_, shortest_;  // of each deflection term; 1 for the last of its row or column
  Values weights_, pressure_, initial_slopes_, initial_strains_;
  Values strains_;                             // a column for each in-plane unknown: 3 blocks of points
  Values shapes_;                              // a column for each deflection term: 2 slopes and 3 curvatures
  Values heights_;                             // a column for each deflection term
  Values strains_by_point_, shapes_by_point_;  // the same values, with the terms running fastest
  Values mean_shears_;                         // taken out of each in-plane term
  Projection on_strains_, on_shapes_;
  Values membrane_, bending_, resultants_, section_, actions_, force_changes_, action_changes_;
};

}  // namespace seamargin::ritz
