#pragma once

#include <cstdint>

#include "search/survey.hpp"
#include "search/union.hpp"

namespace seamargin {

struct CheckLimits {
  double target_cov = 0.05;
  std::int64_t samples = 0;
  double seconds = kInfinity;
  std::uint64_t seed = 0;
};

// The probability of collapse is that of the known modes' union plus the part that they miss. With
// brittle members the margins do not decide collapse, so none counts as known and all is missed.
struct CheckSummary {
  UnionEstimate known;
  double missed = 0, missed_error = 0;
  double sampled = 0, sampled_error = 0;  // the whole probability, from the samples alone
  std::int64_t samples = 0, collapses = 0;
  std::int64_t failed_analyses = 0;  // counted as collapses
  std::int64_t contradictions = 0;   // samples that fail a known mode, yet stand when analysed
  int new_modes = 0;
};

// The likeliest modes' half-spaces: all of them, or the plastic ones alone.
Regions leading_regions(Survey& survey, bool plastic_only);

// Importance sampling with an exact collapse analysis of each sample that no known mode decides.
// Some of the others are analysed too, to test the modes. Modes that it meets go to the survey.
CheckSummary check_by_sampling(Survey& survey, const CheckLimits& limits);

}  // namespace seamargin
