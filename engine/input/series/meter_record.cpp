#include "engine/input/series/meter_record.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/base/calendar.hpp"
#include "engine/base/strings.hpp"

namespace thermocline {
namespace {

/// The series' own time at each hour of its whole days, on its local clock.
std::vector<double> hour_marks(const Series& series, double first_midnight) {
  std::vector<double> marks;
  for (int hour = 0;; ++hour) {
    const double time = series.time_on_own_clock(first_midnight + hour * units::hour);
    if (time > series.duration + 1) break;
    marks.push_back(marks.empty() ? time : std::max(time, marks.back()));
  }
  return marks;
}

FittedRecord whole_days(const Series& series, double volume_in_a_unit) {
  FittedRecord made;
  MeterRecord& record = made.record;
  const bool has_lead = series.anchor == Anchor::elapsed || series.anchor == Anchor::of_week;
  const double start = series.start.value_or(has_lead ? series.lead : series.start_clock);
  const double first_midnight = std::ceil(start / units::day - 1e-9) * units::day;
  record.first_weekday =
      static_cast<int>((series.start ? time_of_week(first_midnight) : first_midnight) / units::day) % 7;
  if (series.start)
    record.first_day = static_cast<int>((first_midnight - *midnight(date_of(first_midnight).year, 1, 1)) / units::day);
  record.shows_hours = series.lists_draws || series.step <= 3 * units::hour;
  record.is_heat = series.measure == Measure::power;

  const std::vector<double> marks = hour_marks(series, first_midnight - start);
  record.days.resize(marks.empty() ? 0 : (marks.size() - 1) / 24);
  auto gap = series.interpolated.begin();
  for (std::size_t i = 0; i < 24 * record.days.size(); ++i) {
    while (gap != series.interpolated.end() && gap->second <= marks[i]) ++gap;
    // A short gap in fine rows leaves the hour good enough.
    double unknown = 0;
    for (auto next = gap; next != series.interpolated.end() && next->first < marks[i + 1]; ++next)
      unknown += std::min(next->second, marks[i + 1]) - std::max(next->first, marks[i]);
    record.days[i / 24][i % 24] =
        unknown > units::hour / 4 ? not_a_number : series.signal.integral(marks[i], marks[i + 1]) * volume_in_a_unit;
  }
  for (std::size_t i = 0; i < record.days.size(); ++i) {
    const double instant = first_midnight + static_cast<double>(i) * units::day;
    const std::size_t from = series.anchor == Anchor::dated ? 0 : 5;
    made.labels.push_back(series.start ? iso_text(instant).substr(from, 10 - from) : fmt::format("day {}", i + 1));
  }
  return made;
}

}  // namespace

FittedRecord fit_profile(const Series& series, const FitBasis& basis) {
  FittedRecord made = whole_days(series, basis.volume_in_a_unit);
  Habits usual = blocks_of_flats(1, basis.without).kinds.front();
  usual.season_peak = basis.season_peak.value_or(0);
  if (!basis.season_peak) usual.season = 0;
  made.fit = fit_record(made.record, basis.kinds, usual);
  if (made.fit.mean_day > 0)
    made.years = years_like(made.fit, blocks_of_flats(made.fit.habits.daily_volume, basis.without));
  return made;
}

FittedRecord fit_profile(const Series& series) {
  if (series.measure == Measure::power) return fit_profile(series, {.volume_in_a_unit = 1 / (4.18e6 * 45)});
  return fit_profile(series, {.volume_in_a_unit = series.measure == Measure::mass_flow ? units::litre : 1});
}

std::string_view name_of(DayState state) {
  return std::array{"good", "a gap", "a leak", "an outage", "a faulty reading"}.at(static_cast<std::size_t>(state));
}

std::vector<std::string> days_left_out(const FittedRecord& fitted) {
  constexpr std::size_t most_spells = 8;
  const std::vector<DayState>& states = fitted.fit.states;
  std::vector<std::string> lines;
  for (const DayState state : {DayState::gap, DayState::leak, DayState::outage, DayState::spike}) {
    std::vector<std::string> spells;
    for (std::size_t first = 0; first < states.size(); ++first) {
      if (states[first] != state) continue;
      const std::string& from = fitted.labels[first];
      while (first + 1 < states.size() && states[first + 1] == state) ++first;
      spells.push_back(from == fitted.labels[first] ? from : from + " to " + fitted.labels[first]);
    }
    if (spells.empty()) continue;
    const std::size_t more = spells.size() - std::min(spells.size(), most_spells);
    spells.resize(spells.size() - more);
    const auto days = std::count(states.begin(), states.end(), state);
    lines.push_back(fmt::format("{} {} left out for {}{}: {}{}", days, days == 1 ? "day is" : "days are",
                                state == DayState::gap ? "" : "what looks like ", name_of(state), join(spells),
                                more > 0 ? fmt::format(", and {} more spells", more) : ""));
  }
  return lines;
}

}  // namespace thermocline
