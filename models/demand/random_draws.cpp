#include "models/demand/random_draws.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <mutex>
#include <utility>

#include "models/numerics/random.hpp"

namespace thermocline {
namespace {

using units::hour;
using units::litre_per_minute;
using units::minute;

constexpr const DrawKinds& kinds = dhwcalc_kinds;
constexpr double weekend_in_homes = 1.2;
constexpr double season_in_homes = 0.1;

/// Weekends use 120 % of a weekday, and the seasons swing by ±10 % with the peak in mid-February.
double day_weight(int day, int first_day) {
  const double weekly = (day % 7 >= 5 ? weekend_in_homes : 1.0) * 7 / 7.4;
  return weekly * (1 + season_in_homes * Habits().season_at(first_day + day));
}

const DrawKind& pick_kind(Random& random) {
  double total = 0;
  for (const DrawKind& kind : kinds) total += kind.draws_per_volume();
  double left = random.uniform() * total;
  for (const DrawKind& kind : kinds) {
    left -= kind.draws_per_volume();
    if (left < 0) return kind;
  }
  return kinds.back();
}

DrawKinds kinds_of(const Households& households) {
  DrawKinds own = kinds;
  for (std::size_t i = 0; households.kind_shares && i < own.size(); ++i)
    own[i].volume_share = households.kind_shares->at(i);
  return own;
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
        kinds_(kinds_of(households)),
        hourly_(shares_of(households.day_shape)),
        random_(households.seed, sample) {}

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
    if (block.rest) {
      DrawMaker mark = *rest;
      mark.passed_ = nullptr;
      const std::lock_guard lock(passed_->mutex);
      passed_->makers.try_emplace(mark.start(), std::make_shared<DrawMaker>(mark));
    }
    return block;
  }

  /// One stream runs through all the draws, so it can skip only to where it has been before.
  [[nodiscard]] std::shared_ptr<const Sequel> skip_to(double time) const override {
    const std::lock_guard lock(passed_->mutex);
    const auto after = passed_->makers.upper_bound(time);
    if (after == passed_->makers.begin()) return nullptr;
    const auto later = std::make_shared<DrawMaker>(*std::prev(after)->second);
    later->passed_ = passed_;
    return later;
  }

 private:
  struct Passed {
    std::mutex mutex;
    std::map<double, std::shared_ptr<const DrawMaker>> makers;
  };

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
  DrawKinds kinds_;
  std::array<double, 24> hourly_{};
  Random random_;
  std::array<long, 70> changes_{};  ///< in this hour, and as far into the next as the longest draw lasts
  long flow_ = 0;
  int hour_ = 0;
  std::shared_ptr<Passed> passed_ = std::make_shared<Passed>();
};

}  // namespace

Signal random_draws(const Households& households, double duration, std::uint64_t sample) {
  return Signal(DrawMaker(households, duration, sample).next());
}

DayShape shares_of(const Signal& day_shape) {
  DayShape shares{};
  const double whole_day = day_shape.integral(0, units::day);
  for (std::size_t i = 0; i < shares.size(); ++i) {
    const double start = static_cast<double>(i) * hour;
    shares[i] = day_shape.integral(start, start + hour) / whole_day;
  }
  return shares;
}

RandomBuilding day_by_day(const Households& households) {
  Habits habits{.daily_volume = households.flats * households.daily_volume,
                .weekday = shares_of(households.day_shape),
                .season = households.weekend ? 0 : season_in_homes};
  for (std::size_t i = 0; i < habits.weekday.size(); ++i)
    habits.weekend[i] = habits.weekday[i] * households.weekend.value_or(weekend_in_homes);
  if (!households.weekend) normalise(habits);
  return {.population = {{habits}},
          .kinds = kinds_of(households),
          .seed = households.seed,
          .first_day = households.first_day};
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
      const DrawKind& kind = pick_kind(random);
      const double volume = std::min(left, kind.flow * std::min(kind.duration, slot.duration));
      const double whole = std::min(std::max(std::round(volume / kind.flow), 1.0), slot.duration);  // seconds
      pulses.push_back({slot.start + std::floor(random.uniform() * (slot.duration - whole)), whole, volume / whole});
      left -= volume;
    }
  }
  return Signal::from_pulses(pulses, period);
}

Signal spread_by_day(const Signal& flow, double length, double step, std::uint64_t seed) {
  const auto make = [=](double from, double /*to*/, std::vector<Step>& steps) {
    const double begin = std::fmod(from, length);
    std::vector<Slot> slots;
    SignalCursor row(flow, begin);
    for (double time = 0; time < units::day - time_resolution; row.advance_to(begin + time)) {
      const double end = std::min({row.next_change() - begin, time + step, units::day});
      slots.push_back({time, end - time, row.value() * (end - time)});
      time = end;
    }
    const Signal day = spread_at_random(slots, seed, infinity, static_cast<std::uint64_t>(from / units::day));
    for (const Step& each : day.steps_until(units::day)) steps.push_back({from + each.start, each.value});
  };
  return generated(make, units::day);
}

}  // namespace thermocline
