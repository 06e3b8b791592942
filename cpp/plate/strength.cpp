#include "plate/strength.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace seamargin::ritz {
namespace {

// These decide only when more terms are worth their time. They come from random plates, solved both ways.
constexpr double kSmoothShape = 0.16, kRoughShape = 0.22;
constexpr double kSmallChange = 0.05, kLargeChange = 0.08;
constexpr double kUsualGain = 0.15, kMostGainOverRoughnessSquared = 2.5;
constexpr std::size_t kMostInPlaneShapes = 160;

constexpr double kNoLimit = std::numeric_limits<double>::infinity();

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

struct Attempt {
  Waves shape;
  Path path;
  double doubt = 0;
};

// Rises smoothly from 0 to 1, so that a change of series leaves no step in the strength.
double blend(double value, double from, double to) {
  const double share = std::clamp((value - from) / (to - from), 0.0, 1.0);
  return share * share * (3 - 2 * share);
}

// Sharp plastic folds need more terms. The shortest terms show when the first series needs a second, and the
// difference between those two when a third is needed.
void refine(Problem problem, double yield_strain, Attempt& attempt, const std::function<void()>& checkpoint) {
  Path& path = attempt.path;
  double weight = blend(path.roughness, kSmoothShape, kRoughShape);
  attempt.doubt = path.roughness * path.roughness;
  problem.shape = attempt.shape;
  for (problem.refinement = 1; problem.refinement <= 2 && weight > 0; ++problem.refinement) {
    if (choose_series(problem).in_plane.size() > kMostInPlaneShapes) return;
    Path finer = trace(problem, yield_strain, kNoLimit, checkpoint);
    if (finer.status == Status::kConverged) {
      const double change = weight * (finer.strength - path.strength), strength = path.strength + change;
      for (CurvePoint& point : finer.curve) point.load *= strength / finer.strength;
      finer.strength = strength;
      attempt.doubt = std::abs(change) / strength;
    }
    path = std::move(finer);
    weight = path.status == Status::kConverged ? blend(attempt.doubt, kSmallChange, kLargeChange) : 0;
  }
}

Attempt weakest(Problem problem, double yield_strain, const std::vector<Waves>& shapes, bool automatic,
                const std::function<void()>& checkpoint) {
  const double headroom = automatic ? 1 + kUsualGain : 1;
  std::vector<Attempt> attempts;
  double least = kNoLimit;
  for (const Waves shape : shapes) {
    problem.shape = shape;
    Attempt attempt{shape, trace(problem, yield_strain, headroom * least, checkpoint)};
    if (attempt.path.status != Status::kConverged) return attempt;
    least = std::min(least, attempt.path.strength);
    attempts.push_back(std::move(attempt));
  }
  const auto strength = [](const Attempt& attempt) { return attempt.path.strength; };
  std::ranges::sort(attempts, {}, strength);
  const double contenders_below = headroom * least;
  for (Attempt& attempt : attempts) {
    const double roughness = attempt.path.roughness;
    if (!automatic || strength(attempt) > contenders_below) break;
    if (strength(attempt) * (1 - kMostGainOverRoughnessSquared * roughness * roughness) > least) continue;
    refine(problem, yield_strain, attempt, checkpoint);
    if (attempt.path.status != Status::kConverged) return std::move(attempt);
    least = std::min(least, strength(attempt));
  }
  return std::move(*std::ranges::min_element(attempts, {}, strength));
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
                  .refinement = std::max(refinement, 0)};
  const auto waves = static_cast<int>(c.half_waves);
  const std::vector<Waves> shapes =
      waves == 0 ? candidate_shapes(problem) : std::vector{turned ? Waves{1, waves} : Waves{waves, 1}};

  auto [shape, path, doubt] = weakest(problem, yield_strain, shapes, refinement == kAutomatic, checkpoint);
  Strength result{.status = path.status,
                  .load_factor = path.strength * c.yield_stress / mises,
                  .shape = turned ? Waves{shape.y, shape.x} : shape,
                  .doubt = doubt,
                  .peaked = path.peaked,
                  .snapped = path.snapped,
                  .curve = std::move(path.curve)};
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
