#include "models/demand/random_draws.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "models/numerics/random.hpp"

namespace thermocline {
namespace {

using units::hour;
using units::litre_per_minute;
using units::minute;

struct Kind {
  double flow;
  double duration;
  double volume_share;

  [[nodiscard]] constexpr double draws_per_volume() const { return volume_share / (flow * duration); }
};

/// Short draws, medium draws, baths and showers: the defaults of DHWcalc (Jordan and Vajen).
constexpr std::array<Kind, 4> kinds{{{1 * litre_per_minute, 1 * minute, 0.14},
                                     {6 * litre_per_minute, 1 * minute, 0.36},
                                     {14 * litre_per_minute, 10 * minute, 0.10},
                                     {8 * litre_per_minute, 5 * minute, 0.40}}};

/// Weekends use 120 % of a weekday, and the seasons swing by ±10 % with the peak in mid-February.
double day_weight(int day) {
  const double weekly = (day % 7 >= 5 ? 1.2 : 1.0) * 7 / 7.4;
  // Bhaskara's cosine is good to 0.002, and unlike std::cos it has the same bits everywhere.
  const double turns = std::abs((day + 137) % 365 - 182) / 365.0;
  const double x = std::min(turns, 0.5 - turns);
  const double cosine = (1 - 16 * x * x) / (1 + 4 * x * x);
  return weekly * (1 + 0.1 * (turns < 0.25 ? cosine : -cosine));
}

const Kind& pick_kind(Random& random) {
  double total = 0;
  for (const Kind& kind : kinds) total += kind.draws_per_volume();
  double left = random.uniform() * total;
  for (const Kind& kind : kinds) {
    left -= kind.draws_per_volume();
    if (left < 0) return kind;
  }
  return kinds.back();
}

}  // namespace

Signal random_draws(const Households& households, double duration, std::uint64_t sample) {
  std::array<double, 24> hourly{};
  const double whole_day = households.day_shape.integral(0, units::day);
  for (std::size_t i = 0; i < hourly.size(); ++i) {
    const double start = static_cast<double>(i) * hour;
    hourly[i] = households.day_shape.integral(start, start + hour) / whole_day;
  }

  // Draws start and end on whole minutes, which bounds the number of changes however many flats there are, and their
  // flows are whole litres a minute. So each minute's change is a count, and nothing needs sorting.
  Random random(households.seed, sample);
  std::array<long, 120> changes{};  // in this hour and the next
  std::vector<Step> steps{{0, 0}};
  long flow = 0;
  for (int i = 0; (i - 1) * hour < duration; ++i) {
    const double volume =
        households.flats * households.daily_volume * day_weight(i / 24) * hourly[static_cast<std::size_t>(i % 24)];
    for (const Kind& kind : kinds) {
      const long litres = std::lround(kind.flow / litre_per_minute);
      const auto minutes = static_cast<std::size_t>(kind.duration / minute);
      for (int left = i * hour < duration ? random.poisson(volume * kind.draws_per_volume()) : 0; left > 0; --left) {
        const std::size_t start = random.below(60);
        changes[start] += litres;
        changes[start + minutes] -= litres;
      }
    }
    for (std::size_t m = 0; m < 60; ++m) {
      const long change = std::exchange(changes[m], std::exchange(changes[m + 60], 0));
      if (change == 0) continue;
      flow += change;
      const double time = i * hour + static_cast<double>(m) * minute;
      if (time > 0) steps.push_back({time, 0});
      steps.back().value = static_cast<double>(flow) * litre_per_minute;
    }
  }
  return Signal(std::move(steps));
}

Signal spread_as_bursts(const std::vector<Slot>& slots, double flow, double period) {
  std::vector<Pulse> pulses;
  for (const Slot& slot : slots) {
    if (slot.volume <= 0) continue;
    const double duration = std::clamp(slot.volume / flow, std::min(1.0, slot.duration), slot.duration);
    pulses.push_back({slot.start + (slot.duration - duration) / 2, duration, slot.volume / duration});
  }
  return Signal::from_pulses(pulses, period);
}

Signal spread_at_random(const std::vector<Slot>& slots, std::uint64_t seed, double period, std::uint64_t sample) {
  Random random(seed, sample);
  std::vector<Pulse> pulses;
  for (const Slot& slot : slots) {
    for (double left = slot.volume; left > 0;) {
      const Kind& kind = pick_kind(random);
      const double volume = std::min(left, kind.flow * std::min(kind.duration, slot.duration));
      const double whole = std::min(std::max(std::round(volume / kind.flow), 1.0), slot.duration);  // seconds
      pulses.push_back({slot.start + std::floor(random.uniform() * (slot.duration - whole)), whole, volume / whole});
      left -= volume;
    }
  }
  return Signal::from_pulses(pulses, period);
}

}  // namespace thermocline
