#include "models/demand/random_draws.hpp"

#include <algorithm>
#include <array>
#include <cmath>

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

Signal random_draws(const Households& households, double duration) {
  std::array<double, 24> hourly{};
  const double whole_day = households.day_shape.integral(0, units::day);
  for (std::size_t i = 0; i < hourly.size(); ++i) {
    const double start = static_cast<double>(i) * hour;
    hourly[i] = households.day_shape.integral(start, start + hour) / whole_day;
  }

  Random random(households.seed);
  std::vector<Pulse> pulses;
  for (int i = 0; i * hour < duration; ++i) {
    const double volume =
        households.flats * households.daily_volume * day_weight(i / 24) * hourly[static_cast<std::size_t>(i % 24)];
    for (const Kind& kind : kinds) {
      for (int left = random.poisson(volume * kind.draws_per_volume()); left > 0; --left) {
        // Whole minutes bound the number of changes, however many flats there are.
        pulses.push_back({i * hour + static_cast<double>(random.below(60)) * minute, kind.duration, kind.flow});
      }
    }
  }
  return Signal::from_pulses(pulses);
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

Signal spread_at_random(const std::vector<Slot>& slots, std::uint64_t seed, double period) {
  Random random(seed);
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
