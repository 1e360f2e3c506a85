#include "models/demand/building_days.hpp"

#include <algorithm>
#include <cmath>

#include "models/numerics/random.hpp"

namespace thermocline {
namespace {

constexpr int days_in_a_year = 365;
constexpr std::size_t minutes_in_a_day = 1440;

enum class Purpose : std::uint64_t { counts, minutes, weeks, months };

Random stream_of(std::uint64_t key, Purpose purpose, int number) {
  return Random(key + static_cast<std::uint64_t>(purpose), static_cast<std::uint64_t>(number));
}

/// Of variance 1, along straight lines between independent values that lie `spacing` days apart.
double slow_noise(std::uint64_t key, Purpose purpose, int spacing, int day) {
  const double part = static_cast<double>(day % spacing) / spacing;
  const double before = stream_of(key, purpose, day / spacing).normal();
  const double after = stream_of(key, purpose, day / spacing + 1).normal();
  return ((1 - part) * before + part * after) / std::sqrt((1 - part) * (1 - part) + part * part);
}

/// Metered hours scatter about normally: a log-normal factor makes the rare ones a fifth too heavy. The divisor makes
/// up for what is cut off at zero.
double hourly_factor(double deviation, double noise) {
  const double square = deviation * deviation;
  return std::max(0.0, 1 + deviation * noise) / (1 + square * square / 12);
}

/// How many outlets of one sort are open in each minute of a day.
class Outlets {
 public:
  /// The first minute from `wanted` on at which one is free for so long; `wanted` itself if there is none.
  std::size_t take(std::size_t wanted, std::size_t length, double count) {
    std::size_t start = wanted;
    for (std::size_t tried = 0; tried < minutes_in_a_day; ++tried, start = (start + 1) % minutes_in_a_day) {
      if (start + length > minutes_in_a_day) continue;
      const std::span<int> minutes = std::span(open_).subspan(start, length);
      if (*std::max_element(minutes.begin(), minutes.end()) + 1 > count) continue;
      for (int& open : minutes) ++open;
      break;
    }
    return start;
  }

 private:
  std::array<int, minutes_in_a_day> open_{};
};

}  // namespace

BuildingDays::BuildingDays(const RandomBuilding& design, std::uint64_t sample)
    : habits_(design.population.building(design.seed, sample)),
      kinds_(design.kinds),
      dwellings_(design.dwellings),
      key_(Random(design.seed, sample).bits()),
      first_day_(design.first_day) {}

double BuildingDays::level_on(int day) const {
  const double season = 1 + habits_.season * habits_.season_at(first_day_ + day);
  if (habits_.drift == 0) return season;
  const double noise = slow_noise(key_, Purpose::weeks, 7, day) + slow_noise(key_, Purpose::months, 52, day);
  return season * Random::exp(habits_.drift * noise / std::numbers::sqrt2);
}

double BuildingDays::mean_level_in(int year) const {
  constexpr int stride = 5;
  double sum = 0;
  for (int day = 0; day < days_in_a_year; day += stride) sum += level_on(year * days_in_a_year + day);
  return sum * stride / days_in_a_year;
}

template <class Use>
void BuildingDays::count_days(int first, int end, const Use& use) const {
  constexpr double kept = Habits::hour_to_hour;
  std::array<double, std::tuple_size_v<DrawKinds>> rates{};
  for (std::size_t i = 0; i < rates.size(); ++i) rates[i] = kinds_[i].draws_per_volume();
  double scale = 0;  // each year keeps the mean day
  for (int day = first; day < end; ++day) {
    if (day == first || day % days_in_a_year == 0) scale = habits_.daily_volume / mean_level_in(day / days_in_a_year);
    Random random = stream_of(key_, Purpose::counts, day);
    const double volume = scale * level_on(day) * Random::factor(habits_.daily, random.normal());
    DayShape volumes = day % 7 >= 5 ? habits_.weekend : habits_.weekday;
    double noise = random.normal();
    for (double& part : volumes) {
      part *= volume;
      if (habits_.hourly == 0) continue;
      part *= hourly_factor(habits_.hourly, noise);
      noise = kept * noise + std::sqrt(1 - kept * kept) * random.normal();
    }
    Counts counts{};
    for (std::size_t i = 0; i < rates.size(); ++i) {
      for (std::size_t hour = 0; hour < counts.size(); ++hour)
        counts[hour][i] = random.quick_poisson(volumes[hour] * rates[i]);
    }
    use(day, counts);
  }
}

void BuildingDays::hours(int first, std::span<float> volumes) const {
  auto next = volumes.begin();
  count_days(first, first + static_cast<int>(volumes.size() / 24), [&](int /*day*/, const Counts& counts) {
    for (const auto& hour : counts) {
      double volume = 0;
      for (std::size_t i = 0; i < hour.size(); ++i) volume += hour[i] * kinds_[i].volume();
      *next++ = static_cast<float>(volume);
    }
  });
}

void BuildingDays::add_steps(int day, const Counts& counts, std::vector<Step>& steps) const {
  constexpr double ample_dwellings = 30;
  Random random = stream_of(key_, Purpose::minutes, day);
  std::array<std::array<int, std::tuple_size_v<DrawKinds>>, minutes_in_a_day + 1> changes{};
  std::array<Outlets, 2> outlets{};
  // The long draws first, as it is the short ones that wait.
  for (std::size_t i = kinds_.size(); i-- > 0;) {
    const auto length = static_cast<std::size_t>(kinds_[i].duration / units::minute);
    for (std::size_t hour = 0; hour < counts.size(); ++hour) {
      for (int left = counts[hour][i]; left > 0; --left) {
        std::size_t start = std::min(60 * hour + random.below(60), minutes_in_a_day - length);
        if (dwellings_ < ample_dwellings) start = outlets[kinds_[i].is_bathing ? 1 : 0].take(start, length, dwellings_);
        ++changes[start][i];
        --changes[start + length][i];
      }
    }
  }
  Counts::value_type open{};
  for (std::size_t minute = 0; minute < minutes_in_a_day; ++minute) {
    if (minute > 0 && changes[minute] == Counts::value_type{}) continue;
    double flow = 0;
    for (std::size_t i = 0; i < open.size(); ++i) flow += (open[i] += changes[minute][i]) * kinds_[i].flow;
    if (steps.empty() || steps.back().value != flow)
      steps.push_back({day * units::day + static_cast<double>(minute) * units::minute, flow});
  }
}

Signal BuildingDays::flow(double first_block) const {
  return generated(
      [self = *this](double from, double to, std::vector<Step>& steps) {
        self.count_days(static_cast<int>(from / units::day), static_cast<int>(to / units::day),
                        [&](int day, const Counts& counts) { self.add_steps(day, counts, steps); });
      },
      first_block);
}

}  // namespace thermocline
