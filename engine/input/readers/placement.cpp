#include "engine/input/readers/placement.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/base/strings.hpp"

namespace thermocline {
namespace {

using units::day;
using Way = PlacedSeries::Way;

std::string date_text(double instant, bool has_year) {
  return replaced(iso_text(instant), "T", " ").substr(has_year ? 0 : 5, has_year ? 16 : 11);
}

bool is_one_year(double duration) { return whole_years(duration) == 1 && duration <= 366 * day; }

/// The demand, a log, or else the first series with a clock, tells when the run starts.
void lead_calendar(const Series& series, const Alignment& asked, Context& context) {
  RunCalendar& calendar = context.calendar;
  const bool is_cut_or_log = asked.is_cut || context.has_log;
  if (series.anchor == Anchor::elapsed) {
    if (!(asked.is_demand || context.has_log) || series.lead == 0 || calendar.elapsed != 0) return;
    calendar.elapsed = is_cut_or_log ? series.lead : std::floor(series.lead / day) * day;
    if (calendar.is_set) return;
    calendar.origin += std::fmod(calendar.elapsed, units::year);
  } else if (calendar.is_set && !calendar.has_day && series.anchor == Anchor::dated &&
             whole_years(series.duration) == 0) {
    // The demand has told the time of day, and this tells the date.
    calendar.start_on(*series.start + time_of_day(calendar.origin - *series.start), series.utc_offset);
    context.clock_used = true;
  } else if (calendar.is_set || (series.anchor == Anchor::of_day && series.start_clock == 0)) {
    return;
  } else if (series.anchor == Anchor::of_day) {
    calendar.origin += series.start_clock;
  } else if (series.anchor == Anchor::of_week) {
    calendar.origin += series.lead;
  } else if (series.anchor == Anchor::typical_year) {
    if (!asked.is_demand && (whole_years(series.duration) > 0 || series.utc_offset)) return;
    calendar.origin = in_year(*series.start, nominal_year);
    calendar.has_day = true;
  } else {
    calendar.start_on(*series.start, series.utc_offset);
    context.clock_changes = series.changes_clock;
  }
  calendar.is_set = true;
  context.clock_moved_late = context.clock_used;
}

class Placer {
 public:
  Placer(std::shared_ptr<const Series> series, const Alignment& asked, const Context& context)
      : series_(series.get()),
        asked_(&asked),
        run_(context.calendar),
        placed_{.series = std::move(series), .calendar = run_} {}

  std::optional<PlacedSeries> place() {
    if (asked_->by_date == false) return from(0);
    switch (series_->anchor) {
      case Anchor::elapsed:
        return by_elapsed_time();
      case Anchor::of_day:
        return by_clock(series_->start_clock, day);
      case Anchor::of_week:
        return by_clock(series_->lead, units::week);
      case Anchor::typical_year:
        return by_day_of_year(*series_->start);
      case Anchor::dated:
        break;
    }
    return by_dates();
  }

 private:
  [[nodiscard]] bool repeats() const { return std::isfinite(series_->period); }

  std::optional<PlacedSeries> from(double offset, Way way = Way::once) {
    placed_.offset = offset;
    placed_.way = way;
    placed_.end = repeats() ? infinity : series_->duration - offset;
    return placed_;
  }

  /// A demand may start late, and an undated series says nothing of the time before it.
  std::optional<PlacedSeries> if_it_covers(double offset) {
    const bool may_start_late = asked_->is_demand || !series_->start;
    if (!repeats() && (offset >= series_->duration || (offset < -series_->step && !may_start_late))) {
      const std::string span =
          series_->start
              ? fmt::format("lasts from {} to {}", date_text(*series_->start, series_->anchor == Anchor::dated),
                            date_text(*series_->start + series_->duration, series_->anchor == Anchor::dated))
              : "ends too soon";
      asked_->file.fail(
          fmt::format("{}, and does not cover the run's start on {}", span, date_text(run_.origin, run_.is_dated)),
          "give a file for the run's own days, or move the run with \"simulation.start\" or the demand's \"from\"");
      return std::nullopt;
    }
    if (!repeats() && offset < -series_->step && !asked_->is_demand) {
      asked_->file.warn(fmt::format("starts {} into the run, and {} until then", duration_text(-offset),
                                    is_level(series_->measure) ? "its first value holds" : "is zero"));
    }
    return from(offset);
  }

  std::optional<PlacedSeries> by_season(double start, double ahead) {
    from(ahead, Way::by_season);
    placed_.season_start = start;
    // A demand is one pass through its year unless it is told to repeat.
    placed_.end = asked_->is_demand && !repeats() ? series_->duration : infinity;
    return placed_;
  }

  /// The series starts this far into a day or a week.
  std::optional<PlacedSeries> by_clock(double lead, double cycle) {
    const double now = std::fmod(run_.time_of_week(), cycle);
    if (repeats()) return from(now - lead, Way::on_local_clock);
    const bool began_yesterday =
        now < lead && now + cycle - lead < series_->duration && lead + series_->duration < 2 * cycle;
    return if_it_covers(now - lead + (began_yesterday ? cycle : 0));
  }

  std::optional<PlacedSeries> by_elapsed_time() {
    const double new_year = *midnight(nominal_year, 1, 1);
    const double length = repeats() ? series_->period : series_->duration;
    const double cycle = std::fmod(length, units::week) == 0 ? units::week : day;
    const bool is_year = is_one_year(series_->lead + series_->duration) && !asked_->is_cut;
    const bool is_pattern = !is_year && std::fmod(length, day) == 0 && (repeats() || asked_->by_date);
    const double by_zero = asked_->is_cut && run_.elapsed == 0 ? 0 : run_.elapsed - series_->lead;
    const double on_calendar = is_year ? in_year(run_.origin, nominal_year) - new_year : run_.time_of_week();
    const bool is_open = (is_year || is_pattern) && std::abs(std::remainder(on_calendar - series_->lead - by_zero,
                                                                            is_year ? units::year : cycle)) > 1e-3;
    if (is_open && !asked_->by_date) {
      const std::string zero = is_year ? "on 1 January" : (cycle == day ? "at midnight" : "on a Monday");
      asked_->file.fail(fmt::format("has no dates, so it may start {} or with the run, on {}", zero,
                                    date_text(run_.origin, run_.is_dated)),
                        "give \"align: date\" if it starts " + zero + ", or \"align: start\" if with the run");
      return std::nullopt;
    }
    if (is_year && whole_years(series_->duration) > 0 && (is_open || (repeats() && run_.is_dated))) {
      const int year = series_->lead + series_->duration > units::year ? nominal_leap_year : nominal_year;
      return by_season(*midnight(year, 1, 1) + series_->lead, 0);
    }
    if (is_year && is_open) return if_it_covers(on_calendar - series_->lead);
    if (is_open) return by_clock(series_->lead, cycle);
    return is_pattern && repeats() ? from(by_zero, Way::on_local_clock) : if_it_covers(by_zero);
  }

  /// How far the series' clock is ahead of the origin's.
  [[nodiscard]] double clock_ahead() const {
    const std::optional<double> run = run_.utc_offset();
    std::optional<double> own = series_->utc_offset;
    if (!own && run_.zone) own = run_.zone->offset_of_local(*series_->start);
    if (own && run) return *own - *run;
    if (series_->anchor == Anchor::dated && own.has_value() != run.has_value())
      asked_->file.warn(
          "is lined up by its clock alone, as only one of the run's files states its offset from UTC; "
          "\"simulation.time_zone\" would settle it");
    return 0;
  }

  std::optional<PlacedSeries> by_day_of_year(double start) {
    const double ahead = clock_ahead();
    if (whole_years(series_->duration) > 0) return by_season(start, ahead);
    const int year = date_of(start).year;
    const double offset = in_year(run_.origin, year) + ahead - start;
    const double next_year = in_year(run_.origin, year + 1) + ahead - start;
    return if_it_covers(offset < 0 && next_year < series_->duration ? next_year : offset);
  }

  std::optional<PlacedSeries> by_dates() {
    const double start = *series_->start;
    if (!run_.is_dated) return by_day_of_year(start);
    const double ahead = clock_ahead();
    // Where no offset from UTC says otherwise, the run's start is read on the file's own clock.
    const bool is_by_offset = run_.zone || (run_.stated_offset && series_->utc_offset);
    const double offset = is_by_offset ? run_.origin + ahead - start : series_->time_on_own_clock(run_.origin - start);
    warn_of_steady_clock();
    const bool covers = offset >= -series_->step && offset < series_->duration;
    if (whole_years(series_->duration) > 0 && (repeats() || !covers)) {
      if (!repeats())
        asked_->file.warn("is of another year than the run, and is lined up with it by the day of the year");
      return by_season(start, ahead);
    }
    if (repeats() && !series_->changes_clock && !series_->utc_offset && std::fmod(series_->period, day) == 0)
      return from(run_.origin - start, Way::on_local_clock);
    return if_it_covers(offset);
  }

  void warn_of_steady_clock() const {
    if (!run_.zone || series_->utc_offset || series_->changes_clock || series_->step > units::hour) return;
    if (run_.zone->offset_at(*series_->start).until < *series_->start + series_->duration - day)
      asked_->file.warn(
          "does not change to or from summer time as the zone does, and keeps the clock of its first row");
  }

  const Series* series_;
  const Alignment* asked_;
  RunCalendar run_;
  PlacedSeries placed_;
};

}  // namespace

Signal PlacedSeries::in_run(const Signal& own) const {
  if (way == Way::on_local_clock) return calendar.on_local_clock(own.starting_at(offset));
  Signal moved =
      way == Way::by_season ? calendar.by_season(own, season_start, series->duration, offset) : own.starting_at(offset);
  const bool starts_late = way == Way::once && offset < 0 && !is_level(series->measure);
  if (std::isinf(end) || !(starts_late || way == Way::by_season)) return moved;
  // A rate is zero before its first row, and after its last.
  std::vector<Step> steps = starts_late ? own.steps_until(series->duration) : moved.steps_until(end);
  if (starts_late) {
    for (Step& step : steps) step.start -= offset;
    steps.insert(steps.begin(), {0, 0});
  }
  steps.push_back({end, 0});
  return Signal(std::move(steps));
}

double PlacedSeries::one_pass() const {
  if (std::isfinite(end)) return end;
  return std::isfinite(series->period) ? series->period : series->duration;
}

std::optional<PlacedSeries> place_series(std::shared_ptr<const Series> series, const Alignment& asked,
                                         Context& context) {
  if (asked.by_date != false) lead_calendar(*series, asked, context);
  std::optional<PlacedSeries> placed = Placer(std::move(series), asked, context).place();
  if (placed && asked.by_date != false && !context.calendar.is_set) context.clock_used = true;
  return placed;
}

void note_period(const Signal& signal, double period, Context& context) {
  if (signal.is_constant()) return;
  // Summer time and the seasons make any pattern last a year.
  const double own = std::isfinite(signal.period()) ? signal.period() : std::max(period, units::year);
  context.scenario.longest_period = std::max(context.scenario.longest_period, own);
}

}  // namespace thermocline
