#include "models/demand/ds439.hpp"

namespace thermocline::ds439 {
namespace {

using units::hour;

struct Group {
  int count;
  double litres_per_second;
  double duration;
  double temperature;
};

constexpr Group showers{4, 0.14, 300, 40};
constexpr Group kitchen_taps{2, 0.10, 150, 45};
constexpr Group hand_washes{4, 0.056, 180, 40};

void add(std::vector<Draw>& draws, const Group& group, double start) {
  for (int i = 0; i < group.count; ++i) {
    draws.push_back(
        {start + i * 20 * units::minute, group.duration, group.litres_per_second * units::litre, group.temperature});
  }
}

}  // namespace

std::vector<Draw> peak() {
  std::vector<Draw> draws;
  add(draws, showers, 0);
  add(draws, kitchen_taps, 0);
  return draws;
}

std::vector<Draw> twelve_hours() {
  std::vector<Draw> draws;
  add(draws, showers, 6 * hour);
  for (const double start : {6, 9, 12, 15}) add(draws, kitchen_taps, start * hour);
  for (const double start : {7.5, 13.5}) add(draws, hand_washes, start * hour);
  return draws;
}

std::vector<Draw> day() {
  std::vector<Draw> draws = twelve_hours();
  add(draws, kitchen_taps, 18 * hour);
  add(draws, hand_washes, 18 * hour);
  return draws;
}

}  // namespace thermocline::ds439
