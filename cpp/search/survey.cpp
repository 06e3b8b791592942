#include "search/survey.hpp"

#include <algorithm>
#include <iterator>
#include <memory>
#include <utility>

#include "probability/normal.hpp"

namespace seamargin {
namespace {

constexpr int kDescentsInWave = 8;  // later waves stop at the modes that earlier ones explored
constexpr int kModesForReference = 10, kModesVaried = 10, kModesAdopted = 1000;

}  // namespace

Survey::Survey(const PlasticSystem& system, RandomVariables variables, int threads,
               std::function<void()> poll)
    : problem_(system, std::move(variables)),
      workers_(threads, std::move(poll)),
      descents_(workers_, [this] { return std::make_unique<Descent>(problem_, workers_); }) {}

void Survey::descend_from(const std::vector<Start>& starts, int most_pushovers, double seconds) {
  const Stopwatch clock;
  for (int first = 0; first < std::ssize(starts); first += kDescentsInWave) {
    std::vector<Findings> findings(std::min<std::size_t>(kDescentsInWave, starts.size() - first));
    workers_.run(static_cast<int>(findings.size()), [&](int index, int worker) {
      if (clock.seconds() >= seconds && modes_.size() > 0) return;
      descents_[worker].descend(starts[first + index], most_pushovers, seconds - clock.seconds(), modes_,
                                findings[index]);
    });
    for (Findings& found : findings) {
      for (Mode& mode : found.modes) modes_.add(std::move(mode));
      std::ranges::move(found.points, std::back_inserter(path_points_));
    }
  }
}

void Survey::start_from_hinges(int starts, double seconds) {
  if (starts == 0) return;
  const Stopwatch clock;
  descend_from({Start{Vector::Zero(problem_.variables.dimension)}}, kLongestDescent, seconds);
  // A collapse needs a first hinge, so hinges far less likely than a known collapse lead nowhere.
  const double known = -normal_quantile(reference_probability());
  const double radius = std::clamp(known, 2.0, 6.0);
  std::vector<Start> points;
  for (Vector& u : first_hinge_points(problem_, radius, std::max(known, 0.0) + 1, starts))
    points.push_back({std::move(u)});
  descend_from(points, kLongestDescent, seconds - clock.seconds());
}

void Survey::polish(int count, double seconds) {
  std::vector<int> best = modes_.ranking();
  best.resize(std::min<std::size_t>(best.size(), count));
  std::vector<Start> points;
  for (const int index : best) {
    if (modes_[index].explored) continue;
    modes_[index].explored = true;
    points.push_back({descents_[0].design_point(modes_[index])});
  }
  descend_from(points, kLongestDescent, seconds);
}

void Survey::vary(int pushovers, double seconds) {
  const Stopwatch clock;
  while (pushovers > 0 && clock.seconds() < seconds) {
    std::vector<int> best = modes_.ranking();
    best.resize(std::min<std::size_t>(best.size(), kModesVaried));
    const auto next =
        std::ranges::find_if(best, [&](int index) { return modes_[index].plastic && !modes_[index].varied; });
    if (next == best.end()) return;
    Mode& mode = modes_[*next];
    mode.varied = true;
    const Vector u = descents_[0].design_point(mode);
    std::vector<Start> starts;
    for (const Flow& flow : mode.mechanism) {
      const int site = problem_.system.facets[flow.facet].site;
      if (std::ssize(starts) < pushovers && std::ranges::count(starts, site, &Start::spared) == 0)
        starts.push_back({u, site});
    }
    pushovers -= static_cast<int>(starts.size());
    descend_from(starts, 1, seconds - clock.seconds());
    polish(kModesVaried, seconds - clock.seconds());
  }
}

void Survey::adopt(const ModeSet& others) {
  std::vector<int> best = others.ranking();
  best.resize(std::min<std::size_t>(best.size(), kModesAdopted));
  std::vector<std::vector<Mode>> adopted(best.size());
  workers_.run(static_cast<int>(best.size()), [&](int index, int worker) {
    adopted[index].push_back(descents_[worker].follow(others[best[index]]));
    adopted[index].back().paths = others[best[index]].paths;
  });
  for (std::vector<Mode>& mode : adopted) modes_.add(std::move(mode.back()));
}

double Survey::reference_probability() {
  double reference = 0;
  int paths = 0;
  for (const int index : modes_.ranking()) {
    Mode& mode = modes_[index];
    if (mode.plastic) return std::max(reference, normal_cdf(-mode.beta));
    if (!mode.mechanism.empty() && ++paths <= kModesForReference)
      reference = std::max(reference, descents_[0].path_bounds(mode).lower);
  }
  return reference;
}

}  // namespace seamargin
