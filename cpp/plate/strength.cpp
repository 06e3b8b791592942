#include "plate/strength.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace seamargin::ritz {
namespace {

// From one half-wave to those of buckling under the load or under longitudinal compression. The likeliest
// to be the worst comes first, so that the others can be given up early.
std::vector<Waves> candidate_shapes(const Problem& problem) {
  const int critical = buckling_half_waves(problem.aspect(), -problem.stress[0], -problem.stress[1]);
  std::vector<Waves> shapes{{critical, 1}};
  for (int waves = buckling_half_waves(problem.aspect(), 1, 0); waves >= 1; --waves) {
    if (waves != critical) shapes.push_back({waves, 1});
  }
  return shapes;
}

}  // namespace

Strength ultimate_strength(const Case& given, int refinement, const std::function<void()>& checkpoint) {
  Case c = given;
  const bool turned = c.length < c.width;
  if (turned) {
    std::swap(c.length, c.width);
    std::swap(c.sx, c.sy);
    std::swap(c.residual_x, c.residual_y);
  }
  const double yield_strain = c.yield_stress / c.modulus, scale = std::sqrt(yield_strain) / c.thickness;
  const double mises = std::sqrt(c.sx * c.sx - c.sx * c.sy + c.sy * c.sy + 3 * c.tau * c.tau);
  Problem problem{.slenderness_x = c.length * scale,
                  .slenderness_y = c.width * scale,
                  .poisson = c.poisson,
                  .deflection = c.deflection / c.thickness,
                  .shape = {1, 1},
                  .residual_x = c.residual_x / c.yield_stress,
                  .residual_y = c.residual_y / c.yield_stress,
                  .stress = {-c.sx / mises, -c.sy / mises, std::abs(c.tau) / mises},
                  .pressure = c.pressure / (c.yield_stress * yield_strain),
                  .refinement = refinement};
  const auto waves = static_cast<int>(c.half_waves);
  const std::vector<Waves> shapes =
      waves == 0 ? candidate_shapes(problem) : std::vector{turned ? Waves{1, waves} : Waves{waves, 1}};

  Strength result;
  double least = std::numeric_limits<double>::infinity();
  for (const Waves shape : shapes) {
    problem.shape = shape;
    Path path = trace(problem, yield_strain, least, checkpoint);
    if (path.status == Status::kConverged && path.strength >= least) continue;
    least = path.strength;
    result = {
        path.status,  least * c.yield_stress / mises, turned ? Waves{shape.y, shape.x} : shape, path.peaked,
        path.snapped, std::move(path.curve)};
    if (result.status != Status::kConverged) break;
  }
  for (CurvePoint& point : result.curve) {
    auto& [x, y, shear] = point.strain;
    if (turned) std::swap(x, y);
    x *= -yield_strain;
    y *= -yield_strain;
    shear *= std::copysign(yield_strain, c.tau);
    point.load *= c.yield_stress / mises;
    point.deflection *= c.thickness;
  }
  return result;
}

}  // namespace seamargin::ritz
