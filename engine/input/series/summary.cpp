#include "engine/input/series/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

#include "engine/base/calendar.hpp"
#include "engine/base/strings.hpp"
#include "models/demand/record_fit.hpp"
#include "models/numerics/median.hpp"

namespace thermocline {
namespace {

using units::day;
using units::hour;

/// Integrates a signal over intervals that follow each other.
class Integrator {
 public:
  explicit Integrator(const Signal& signal) : cursor_(signal) {}

  double up_to(double end) {
    double sum = 0;
    while (time_ < end) {
      const double next = std::min(cursor_.next_change(), end);
      sum += cursor_.value() * (next - time_);
      time_ = next;
      cursor_.advance_to(time_);
    }
    return sum;
  }

 private:
  SignalCursor cursor_;
  double time_ = 0;
};

/// Reports each run of at least `least` days that pass the test.
template <class Test>
void note_runs(const Series& series, std::size_t days, std::size_t least, Test test, std::string_view finding,
               std::vector<std::string>& notes) {
  constexpr std::size_t most_notes = 12;
  for (std::size_t first = 0; first < days && notes.size() < most_notes; ++first) {
    std::size_t end = first;
    while (end < days && test(end)) ++end;
    if (end - first >= least) {
      notes.push_back(fmt::format("for {} days from {}, {}", end - first,
                                  moment_text(series, static_cast<double>(first) * day), finding));
    }
    first = end;
  }
}

std::vector<std::string> suspicions(const Series& series, const std::vector<double>& hourly) {
  std::vector<double> totals;
  std::vector<double> quietest;
  for (std::size_t start = 0; start + 24 <= hourly.size(); start += 24) {
    const std::span<const double> hours(&hourly[start], 24);
    totals.push_back(std::accumulate(hours.begin(), hours.end(), 0.0));
    quietest.push_back(*std::min_element(hours.begin(), hours.end()));
  }
  std::vector<std::string> notes;
  if (totals.size() < 5 || series.step > 3 * hour) return notes;
  const double usual_total = median(totals);
  const double leak = leak_level(quietest, totals);
  note_runs(
      series, totals.size(), 2, [&](std::size_t i) { return quietest[i] > leak; },
      "the flow never falls to its usual night level: a leak?", notes);
  note_runs(
      series, totals.size(), 3, [&](std::size_t i) { return totals[i] == 0 && usual_total > 0; },
      "nothing is drawn: an empty building, or a dead meter?", notes);
  const auto peak = std::max_element(hourly.begin(), hourly.end());
  if (usual_total > 0 && *peak > 3 * usual_total) {
    notes.push_back(fmt::format("the hour from {} takes as much as {:.0f} usual days: a faulty reading?",
                                moment_text(series, static_cast<double>(peak - hourly.begin()) * hour),
                                *peak / usual_total));
  }
  return notes;
}

}  // namespace

ShownUnit amount_unit(const Series& series) {
  if (series.measure == Measure::mass_flow) return {"kg", 1};
  return shown_unit(series.measure == Measure::power ? Dimension::energy : Dimension::volume);
}

std::string_view name_of(Anchor anchor) {
  return std::array{"elapsed time", "time of day", "typical year", "dated", "day of the week"}.at(
      static_cast<std::size_t>(anchor));
}

std::string moment_text(const Series& series, double time) {
  if (series.anchor == Anchor::of_week) {
    const double since_monday = std::fmod(series.lead + time, units::week);
    return std::string("MonTueWedThuFriSatSun").substr(3 * static_cast<std::size_t>(since_monday / units::day), 3) +
           " " + clock_text(time_of_day(since_monday));
  }
  if (!series.start) return clock_text(time + (series.anchor == Anchor::elapsed ? series.lead : series.start_clock));
  const std::string text = replaced(iso_text(*series.start + series.on_own_clock(time)).substr(0, 16), "T", " ");
  return series.anchor == Anchor::typical_year ? text.substr(5) : text;
}

std::vector<Slot> slots_of(const Series& series) {
  const std::vector<double>& starts = series.row_starts;
  const std::size_t count =
      starts.empty() ? static_cast<std::size_t>(std::llround(series.duration / series.step)) : starts.size();
  const auto start_of = [&](std::size_t i) {
    if (i == count) return series.duration;
    return starts.empty() ? static_cast<double>(i) * series.step : starts[i];
  };
  Integrator integrator(series.signal);
  std::vector<Slot> slots;
  for (std::size_t i = 0; i < count; ++i)
    slots.push_back({start_of(i), start_of(i + 1) - start_of(i), integrator.up_to(start_of(i + 1))});
  return slots;
}

ProfileSummary summarise(const Series& series) {
  ProfileSummary summary;
  Integrator integrator(series.signal);
  std::vector<double> hourly;
  std::array<double, 24> covered{};
  const double lead = std::fmod(series.start_clock, hour);
  for (auto of_day = static_cast<std::size_t>(series.start_clock / hour);; ++of_day) {
    const double start = std::max(0.0, static_cast<double>(hourly.size()) * hour - lead);
    if (start >= series.duration) break;
    const double end = std::min(static_cast<double>(hourly.size() + 1) * hour - lead, series.duration);
    const double amount = hourly.emplace_back(integrator.up_to(end));
    summary.total += amount;
    summary.hours[of_day % 24] += amount;
    covered[of_day % 24] += (end - start) / hour;
    if (amount > summary.peak_hour) {
      summary.peak_hour = amount;
      summary.peak_hour_start = start;
    }
  }
  for (std::size_t i = 0; i < covered.size(); ++i) summary.hours[i] /= std::max(covered[i], 1.0);
  summary.mean_day = summary.total / std::max(series.duration / day, 1.0);
  summary.suspicions = suspicions(series, hourly);
  return summary;
}

}  // namespace thermocline
