#include "search/survey.hpp"

#include <algorithm>
#include <iterator>
#include <memory>
#include <utility>

#include "probability/normal.hpp"

namespace seamargin {
namespace {

constexpr int kDescentsInWave = 8;  // later waves stop at the modes that earlier ones explored
constexpr int kModesForReference = 10;

}  // namespace

Survey::Survey(const PlasticSystem& system, RandomVariables variables, int threads, std::function<void()> poll)
    : problem_(system, std::move(variables)),
      workers_(threads, std::move(poll)),
      descents_(workers_, [this] { return std::make_unique<Descent>(problem_, workers_); }) {}

int Survey::descend_from(const std::vector<Vector>& points, int most_pushovers, double seconds) {
  const Stopwatch clock;
  const int before = modes_.size();
  for (int first = 0; first < std::ssize(points); first += kDescentsInWave) {
    std::vector<Findings> findings(std::min<std::size_t>(kDescentsInWave, points.size() - first));
    workers_.run(static_cast<int>(findings.size()), [&](int index, int worker) {
      if (clock.seconds() >= seconds && modes_.size() > 0) return;
      descents_[worker].descend(points[first + index], most_pushovers, modes_, findings[index]);
    });
    for (Findings& found : findings) {
      for (Mode& mode : found.modes) modes_.add(std::move(mode));
      std::ranges::move(found.points, std::back_inserter(path_points_));
    }
  }
  return modes_.size() - before;
}

void Survey::start_from_hinges(int starts, double seconds) {
  if (starts == 0) return;
  const Stopwatch clock;
  descend_from({Vector::Zero(problem_.variables.dimension)}, kLongestDescent, seconds);
  // A collapse needs a first hinge, so hinges far less likely than a known collapse lead nowhere.
  const double known = -normal_quantile(reference_probability());
  const double radius = std::clamp(known, 2.0, 6.0);
  descend_from(first_hinge_points(problem_, radius, std::max(known, 0.0) + 1, starts), kLongestDescent, seconds - clock.seconds());
}

void Survey::polish(int count, double seconds) {
  std::vector<int> best = modes_.ranking();
  best.resize(std::min<std::size_t>(best.size(), count));
  std::vector<Vector> points;
  for (const int index : best) {
    if (modes_[index].explored) continue;
    modes_.mark_explored(index);
    points.push_back(descents_[0].design_point(modes_[index]));
  }
  descend_from(points, kLongestDescent, seconds);
}

double Survey::reference_probability() {
  double reference = 0;
  int paths = 0;
  for (const int index : modes_.ranking()) {
    const Mode& mode = modes_[index];
    if (mode.plastic) return std::max(reference, normal_cdf(-mode.beta));
    if (++paths <= kModesForReference) reference = std::max(reference, descents_[0].path_bounds(mode).lower);
  }
  return reference;
}

}  // namespace seamargin
