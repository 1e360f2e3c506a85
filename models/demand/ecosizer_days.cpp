#include "models/demand/ecosizer_days.hpp"

#include <numeric>

namespace thermocline::ecosizer {
namespace {

Signal by_hours(const std::vector<double>& weights) {
  const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
  std::vector<Step> steps;
  steps.reserve(weights.size());
  for (const double weight : weights)
    steps.push_back({static_cast<double>(steps.size()) * units::hour, weight / sum / units::hour});
  return Signal(std::move(steps), units::day);
}

}  // namespace

Signal design_day() {
  return by_hours({5, 2, 1, 1, 1, 3, 25, 50, 33, 27, 7, 8, 7, 8, 4, 2, 3, 12, 18, 24, 29, 30, 21, 8});
}

Signal mean_day() {
  return by_hours({209, 97,  76,  49,  66,  202, 566, 1013, 950, 739, 478, 384,
                   343, 297, 286, 293, 294, 363, 500, 562,  633, 655, 576, 369});
}

}  // namespace thermocline::ecosizer
