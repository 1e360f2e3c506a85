#include "models/demand/ds439.hpp"

#include <array>
#include <cmath>

#include "models/numerics/random.hpp"
#include "models/signal_splices.hpp"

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

double exchanger_load(double flats) { return (1.19 * flats + 18.8 * std::sqrt(flats) + 17.6) * units::kilowatt; }

Signal block(int flats, std::uint64_t seed, double duration, std::uint64_t sample, double first_block) {
  // Every draw starts and ends on a half minute, and whole watts add up without rounding.
  constexpr double tick = 30;
  constexpr auto ticks = static_cast<std::size_t>(units::day / tick);
  constexpr auto spread = static_cast<std::size_t>(7.5 * hour / tick);
  constexpr double heat_capacity = 4.2e6;
  return generated(
      [=, pattern = day()](double from, double to, std::vector<Step>& steps) {
        for (auto today = static_cast<std::uint64_t>(from / units::day); static_cast<double>(today) * units::day < to;
             ++today) {
          const double midnight = static_cast<double>(today) * units::day;
          Random random(Random(seed, sample).bits(), today);
          std::array<double, ticks + 1> changes{};
          for (int flat = 0; flat < flats && midnight < duration; ++flat) {
            std::size_t shift = ticks - spread + random.below(spread + 1);
            shift += random.below(spread + 1);
            for (const Draw& draw : pattern) {
              const double power = std::round(draw.flow * heat_capacity * (*draw.temperature - 10));
              const std::size_t first = (static_cast<std::size_t>(draw.start / tick) + shift) % ticks;
              const std::size_t end = first + static_cast<std::size_t>(draw.duration / tick);
              changes.at(first) += power;
              changes.at(end > ticks ? end - ticks : end) -= power;
              if (end > ticks) changes[0] += power;
            }
          }
          double load = 0;
          for (std::size_t i = 0; i < ticks; ++i) {
            load += changes.at(i);
            if (steps.empty() || steps.back().value != load)
              steps.push_back({midnight + static_cast<double>(i) * tick, load});
          }
        }
      },
      first_block);
}

}  // namespace thermocline::ds439
