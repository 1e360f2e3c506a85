#include "engine/input/readers/run_calendar.hpp"

#include <algorithm>
#include <cmath>

#include "models/signal_splices.hpp"

namespace thermocline {

using units::day;

int whole_years(double duration) { return static_cast<int>((duration + 1.5 * day) / (365.25 * day)); }

void RunCalendar::start_on(double instant, std::optional<double> offset) {
  is_dated = is_set = has_day = true;
  stated_offset = zone && offset ? zone->offset_at(instant - *offset).seconds : offset;
  origin = instant + stated_offset.value_or(0) - offset.value_or(0);
}

bool RunCalendar::has_summer_time() const { return zone && zone->offset_at(origin).until < origin + 100 * units::year; }

Signal RunCalendar::on_local_clock(const Signal& signal) const {
  if (!has_summer_time()) return signal;
  return spliced(signal, [local = *zone, first = *utc_offset(), utc = origin - *utc_offset()](double time) {
    const TimeZone::Offset offset = local.offset_at(utc + time);
    return Excerpt{time + offset.seconds - first, offset.until - utc - time};
  });
}

Signal RunCalendar::by_season(const Signal& signal, double start, double duration, double ahead) const {
  const int years = std::max(1, whole_years(duration));
  const int first_year = date_of(start).year;
  const double new_year = *midnight(nominal_year, 1, 1);
  return spliced(signal, [=, run = *this](double time) {
    double now = run.origin + ahead + time;
    if (!run.is_dated) now -= std::floor((now - new_year) / units::year) * units::year;
    const Date date = date_of(now);
    const auto in_source = [&](int year) {
      const std::optional<double> own = midnight(year, date.month, date.day);
      return own.value_or(*midnight(year, 2, 28)) + time_of_day(now) - start;
    };
    int year = date.year;
    if (!run.is_dated || in_source(year) < 0 || in_source(year) >= duration)
      year = first_year + (run.is_dated ? ((year - first_year) % years + years) % years : 0);
    double from = in_source(year);
    if (from < 0) from = in_source(year + years);
    const double rest_of_day = day - time_of_day(now);
    // A year that lacks its last day has the one before it again.
    if (from >= duration) from -= day * std::ceil((from - duration) / day + 1e-9);
    const double until_start = time_of_day(start - now);
    return Excerpt{from, std::min({rest_of_day, duration - from, until_start > 0 ? until_start : day})};
  });
}

Signal RunCalendar::by_month(const std::array<double, 12>& values) const {
  const double new_year = *midnight(nominal_year, 1, 1);
  std::vector<Step> steps;
  steps.reserve(values.size());
  for (int month = 0; month < 12; ++month) steps.push_back({month_start(new_year, month) - new_year, values.at(month)});
  return on_local_clock(by_season(Signal(std::move(steps)), new_year, units::year));
}

}  // namespace thermocline
