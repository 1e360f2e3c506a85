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
double day_weight(int day, int first_day) {
  const double weekly = (day % 7 >= 5 ? 1.2 : 1.0) * 7 / 7.4;
  // Bhaskara's cosine is good to 0.002, and unlike std::cos it has the same bits everywhere.
  const double turns = std::abs((first_day + day + 137) % 365 - 182) / 365.0;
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

/// Makes the draws hour by hour. They start and end on whole minutes, which bounds the number of changes however many
/// flats there are, and their flows are whole litres a minute. So each minute's change is a count, and nothing needs
/// sorting.
class DrawMaker final : public Sequel {
 public:
  DrawMaker(const Households& households, double duration, std::uint64_t sample)
      : daily_volume_(households.flats * households.daily_volume),
        duration_(duration),
        first_day_(households.first_day),
        weekend_(households.weekend),
        random_(households.seed, sample) {
    for (std::size_t i = 0; households.kind_shares && i < kinds.size(); ++i)
      kinds_[i].volume_share = households.kind_shares->at(i);
    const double whole_day = households.day_shape.integral(0, units::day);
    for (std::size_t i = 0; i < hourly_.size(); ++i) {
      const double start = static_cast<double>(i) * hour;
      hourly_[i] = households.day_shape.integral(start, start + hour) / whole_day;
    }
  }

  [[nodiscard]] double start() const override { return hour_ * hour; }

  /// A year and a little at first, which searches come back to again and again, and then a week at a time.
  [[nodiscard]] Block next() const override {
    constexpr int week = 7 * 24;
    const auto rest = std::make_shared<DrawMaker>(*this);
    Block block{{{start(), static_cast<double>(flow_) * litre_per_minute}}, rest};
    const int last = hour_ + (hour_ == 0 ? 54 * week : week);
    const double hours = std::min(static_cast<double>(last - hour_), duration_ / hour + 2);
    constexpr double changes_in_a_volume = 500;  // 1/m³, with room to spare
    block.steps.reserve(static_cast<std::size_t>(hours * std::min(60.0, changes_in_a_volume * daily_volume_ / 24)) + 2);
    while (rest->hour_ < last && !rest->has_ended()) rest->add_hour(block.steps);
    if (rest->has_ended()) block.rest = nullptr;
    return block;
  }

 private:
  [[nodiscard]] bool has_ended() const { return (hour_ - 1) * hour >= duration_; }

  [[nodiscard]] double weight_of(int day) const {
    if (!weekend_) return day_weight(day, first_day_);
    return day % 7 >= 5 ? *weekend_ : 1;
  }

  void add_hour(std::vector<Step>& steps) {
    const double volume =
        start() < duration_ ? daily_volume_ * weight_of(hour_ / 24) * hourly_[static_cast<std::size_t>(hour_ % 24)] : 0;
    std::array<double, kinds.size()> means{};
    for (std::size_t i = 0; i < kinds.size(); ++i) means[i] = volume * kinds_[i].draws_per_volume();
    const std::array<double, kinds.size()> tails = Random::poisson_tails(means);
    for (std::size_t i = 0; i < kinds.size(); ++i) {
      const auto litres = static_cast<long>(kinds[i].flow / litre_per_minute * (1 + 1e-9));
      const auto minutes = static_cast<std::size_t>(kinds[i].duration / minute);
      for (int left = random_.poisson(means[i], tails[i]); left > 0; --left) {
        const std::size_t first = random_.below(60);
        changes_[first] += litres;
        changes_[first + minutes] -= litres;
      }
    }
    for (std::size_t m = 0; m < 60; ++m) {
      if (changes_[m] == 0) continue;
      flow_ += changes_[m];
      const double time = start() + static_cast<double>(m) * minute;
      if (time > steps.back().start) steps.push_back({time, 0});
      steps.back().value = static_cast<double>(flow_) * litre_per_minute;
    }
    std::fill(std::copy(changes_.begin() + 60, changes_.end(), changes_.begin()), changes_.end(), 0);
    ++hour_;
  }

  double daily_volume_;
  double duration_;
  int first_day_;
  std::optional<double> weekend_;
  std::array<Kind, kinds.size()> kinds_ = kinds;
  std::array<double, 24> hourly_{};
  Random random_;
  std::array<long, 70> changes_{};  ///< in this hour, and as far into the next as the longest draw lasts
  long flow_ = 0;
  int hour_ = 0;
};

}  // namespace

Signal random_draws(const Households& households, double duration, std::uint64_t sample) {
  return Signal(DrawMaker(households, duration, sample).next());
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
