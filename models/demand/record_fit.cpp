#include "models/demand/record_fit.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "models/numerics/median.hpp"
#include "models/units.hpp"

namespace thermocline {
namespace {

double total_of(const DayShape& day) { return std::accumulate(day.begin(), day.end(), 0.0); }

std::vector<DayState> judge_days(const MeterRecord& record) {
  const std::size_t count = record.days.size();
  std::vector<DayState> states(count, DayState::gap);
  std::vector<double> quietest;
  std::vector<double> totals;
  std::array<std::vector<double>, 2> by_kind;
  for (std::size_t i = 0; i < count; ++i) {
    if (std::isnan(total_of(record.days[i]))) continue;
    states[i] = DayState::good;
    totals.push_back(total_of(record.days[i]));
    by_kind.at(record.is_weekend(i) ? 1 : 0).push_back(totals.back());
    quietest.push_back(*std::min_element(record.days[i].begin(), record.days[i].end()));
  }
  if (totals.empty()) return states;
  const double leak = leak_level(quietest, totals);
  const auto flows_on = [&](std::size_t i) {
    return i < count && record.shows_hours && *std::min_element(record.days[i].begin(), record.days[i].end()) > leak;
  };
  const double usual = median(totals);
  const std::array usual_of{by_kind[0].empty() ? 0 : median(by_kind[0]), by_kind[1].empty() ? 0 : median(by_kind[1])};
  for (std::size_t i = 0; i < count; ++i) {
    if (states[i] == DayState::gap) continue;
    const DayShape& day = record.days[i];
    const double own_usual = usual_of.at(record.is_weekend(i) ? 1 : 0);
    if (flows_on(i) && (flows_on(i - 1) || flows_on(i + 1) || total_of(day) > 1.5 * usual)) states[i] = DayState::leak;
    if (own_usual > usual / 4 && total_of(day) < own_usual / 10) states[i] = DayState::outage;
    if (usual > 0 && *std::max_element(day.begin(), day.end()) > 3 * std::max(usual, own_usual))
      states[i] = DayState::spike;
  }
  return states;
}

class Fitter {
 public:
  Fitter(const MeterRecord& record, RecordFit& fit) : record_(&record), fit_(&fit), habits_(&fit.habits) {
    for (std::size_t i = 0; i < fit.states.size(); ++i) {
      if (fit.states[i] == DayState::good) good_.push_back(i);
    }
    fit.good_days = good_.size();
  }

  void shapes() {
    for (const std::size_t i : good_) fit_->weekend_days += record_->is_weekend(i) ? 1 : 0;
    for (const std::size_t i : good_) {
      const bool is_weekend = record_->is_weekend(i);
      const auto days = static_cast<double>(is_weekend ? fit_->weekend_days : good_.size() - fit_->weekend_days);
      for (std::size_t hour = 0; hour < 24; ++hour)
        (is_weekend ? habits_->weekend : habits_->weekday)[hour] += record_->days[i][hour] / days;
    }
    if (fit_->weekend_days == 0) habits_->weekend = habits_->weekday;
    if (fit_->weekend_days == good_.size()) habits_->weekday = habits_->weekend;
    fit_->mean_day = habits_->daily_volume = (5 * total_of(habits_->weekday) + 2 * total_of(habits_->weekend)) / 7;
    if (fit_->mean_day > 0) normalise(*habits_);
  }

  void season(const Habits& usual) {
    constexpr std::size_t most_of_a_year = 300;
    constexpr double mains_swing = 0.05;  // assumed: ±2.3 K in a rise of 45 K
    fit_->has_season = good_.size() >= most_of_a_year;
    habits_->season = usual.season + (record_->is_heat && usual.season > 0 ? mains_swing : 0);
    habits_->season_peak = usual.season_peak;
    if (fit_->has_season) own_season();
    if (!fit_->is_dated && !fit_->has_season) return;
    is_seasonal_ = true;
    for (const std::size_t i : good_)
      fit_->season_seen += habits_->season_at(day_of_year(i)) / static_cast<double>(good_.size());
    habits_->daily_volume /= 1 + habits_->season * fit_->season_seen;
  }

  /// By moments: a day's total, and its hours, vary by the three factors and by the chance of the draws.
  void variation(double lumps) {
    std::vector<double> excess(record_->days.size(), not_a_number);
    std::array<double, 2> hours{};  // the variance beyond chance, and what it is relative to
    std::array<double, 2> days{};
    for (const std::size_t i : good_) {
      const double level =
          habits_->daily_volume * (is_seasonal_ ? 1 + habits_->season * habits_->season_at(day_of_year(i)) : 1);
      const double total = level * total_of(shape_on(i));
      if (total < level / 4) continue;
      for (std::size_t hour = 0; hour < 24; ++hour) {
        const double expected = level * shape_on(i)[hour];
        const double miss = record_->days[i][hour] - expected;
        hours = {hours[0] + miss * miss - lumps * expected, hours[1] + expected * expected};
      }
      excess[i] = total_of(record_->days[i]) / total - 1;
      days = {days[0] + excess[i] * excess[i], days[1] + 1};
    }
    // The two shapes were fitted to these very days.
    const double freedom = days[1] / std::max(days[1] - 2, 1.0);
    const double by_day = freedom * days[0] / std::max(days[1], 1.0);
    const double shared = std::clamp(shared_variance(excess), 0.0, by_day);
    const double beyond_chance = by_day - lumps / habits_->daily_volume;
    const double by_hour = hours[1] > 0 ? freedom * hours[0] / hours[1] : 0;
    const double passed_on = share_in_the_day();
    const double hourly = std::max(0.0, (by_hour - std::max(beyond_chance, shared)) / std::max(1 - passed_on, 0.1));
    habits_->drift = std::sqrt(shared);
    habits_->hourly = std::sqrt(hourly);
    habits_->daily = std::sqrt(std::log1p(std::max(0.0, beyond_chance - shared - passed_on * hourly)));
    fit_->noise = std::sqrt(by_day - shared);
  }

 private:
  [[nodiscard]] int day_of_year(std::size_t i) const { return record_->first_day.value_or(0) + static_cast<int>(i); }
  [[nodiscard]] const DayShape& shape_on(std::size_t i) const {
    return record_->is_weekend(i) ? habits_->weekend : habits_->weekday;
  }

  void own_season() {
    constexpr double turn = 2 * std::numbers::pi / 365;
    double along = 0;
    double across = 0;
    for (const std::size_t i : good_) {
      const double excess = total_of(record_->days[i]) / fit_->mean_day - total_of(shape_on(i));
      along += excess * std::cos(turn * day_of_year(i));
      across += excess * std::sin(turn * day_of_year(i));
    }
    habits_->season = std::min(2 * std::hypot(along, across) / static_cast<double>(good_.size()), 0.9);
    habits_->season_peak = static_cast<int>(std::lround(std::atan2(across, along) / turn) + 365) % 365;
  }

  /// What days up to three apart have in common.
  static double shared_variance(const std::vector<double>& excess) {
    double sum = 0;
    double pairs = 0;
    for (std::size_t lag = 1; lag <= 3; ++lag) {
      for (std::size_t i = lag; i < excess.size(); ++i) {
        if (std::isnan(excess[i] * excess[i - lag])) continue;
        sum += excess[i] * excess[i - lag];
        ++pairs;
      }
    }
    return sum / std::max(pairs, 1.0);
  }

  /// How much of the hours' variance shows in a day's total.
  [[nodiscard]] double share_in_the_day() const {
    const DayShape& shape = total_of(habits_->weekday) > 0 ? habits_->weekday : habits_->weekend;
    double sum = 0;
    double earlier = 0;
    for (const double share : shape) {
      sum += share * (share + 2 * earlier);
      earlier = (earlier + share) * Habits::hour_to_hour;
    }
    return sum / (total_of(shape) * total_of(shape));
  }

  const MeterRecord* record_;
  RecordFit* fit_;
  Habits* habits_;
  std::vector<std::size_t> good_;
  bool is_seasonal_ = false;
};

/// Of two deviations, where the second is worth so many days of the record.
double blend(double own, double days, double usual, double worth) {
  return std::sqrt((days * own * own + worth * usual * usual) / (days + worth));
}

}  // namespace

double leak_level(const std::vector<double>& quietest, const std::vector<double>& totals) {
  return std::max(4 * median(quietest), 0.25 * median(totals) / 24);
}

RecordFit fit_record(const MeterRecord& record, const DrawKinds& kinds, const Habits& usual) {
  RecordFit fit{.habits = {},
                .states = judge_days(record),
                .is_dated = record.first_day.has_value(),
                .shows_hours = record.shows_hours};
  Fitter fitter(record, fit);
  if (fit.good_days < RecordFit::least_days) return fit;
  fitter.shapes();
  if (!(fit.mean_day > 0)) return fit;
  fitter.season(usual);
  fitter.variation(lumpiness(kinds));
  return fit;
}

double level_doubt(double days, double drift, double noise) {
  // The drift's two parts last about 10 and 75 days. A whole year still differs from the next.
  const double unseen = (1 / (1 + days / 10) + 1 / (1 + days / 75)) / 2;
  return std::sqrt(drift * drift * unseen + noise * noise / days);
}

Population years_like(const RecordFit& fit, const Population& blocks) {
  const auto days = static_cast<double>(fit.good_days);
  const Habits& usual = blocks.kinds.front();
  Habits own = fit.habits;
  own.drift = blend(own.drift, days, usual.drift, 120);
  own.hourly = fit.shows_hours ? blend(own.hourly, days, usual.hourly, 7) : usual.hourly;
  own.daily = blend(own.daily, days, 0, 7);
  // A building differs from itself in other weeks less than from other buildings, above all in its hours.
  const double unknown = 60 / (60 + days);
  Population years{.kinds = {},
                   .level_doubt = level_doubt(days, own.drift, fit.noise),
                   .peak_doubt = blocks.peak_doubt * (fit.shows_hours ? 0.6 * unknown : 1),
                   .variation_doubt = blocks.variation_doubt * unknown,
                   .season_doubt = fit.has_season || own.season == 0 ? 0 : blocks.season_doubt,
                   .season_seen = fit.season_seen};
  if (!fit.is_dated && !fit.has_season)
    years.level_doubt = std::hypot(years.level_doubt, own.season / std::numbers::sqrt2);
  if (fit.shows_hours) years.kinds = {own};
  for (std::size_t i = 0; !fit.shows_hours && i < blocks.kinds.size(); ++i) {
    Habits& kind = years.kinds.emplace_back(own);
    for (const auto shape : {&Habits::weekday, &Habits::weekend}) {
      const DayShape& borrowed = blocks.kinds[i].*shape;
      for (std::size_t hour = 0; hour < 24; ++hour)
        (kind.*shape)[hour] = borrowed[hour] / total_of(borrowed) * total_of(own.*shape);
    }
  }
  return years;
}

}  // namespace thermocline
