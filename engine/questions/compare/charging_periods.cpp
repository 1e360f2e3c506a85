#include "engine/questions/compare/charging_periods.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "engine/base/strings.hpp"

namespace thermocline {
namespace {

using units::day;

bool cuts_a_window(const Signal& allowed, double time) { return allowed.integral(time - 1, time + 1) > 1.5; }

/// When the first of some days begins, if they are parted at the hour that cuts the fewest windows in two.
double first_parting(const Signal& allowed, double midnight, int days) {
  std::pair fewest(days + 1, midnight);
  for (int hour = 0; hour < 24; ++hour) {
    const double first = midnight + hour * units::hour;
    int cuts = 0;
    for (int i = 0; i < days; ++i) cuts += cuts_a_window(allowed, first + i * day) ? 1 : 0;
    fewest = std::min(fewest, std::pair(cuts, first));
  }
  return fewest.second;
}

/// The start of a day with the shortest windows. In a year, the odd day on which a season or the clock changes is no
/// rule.
std::optional<double> leanest_day(const Signal& allowed, double first, int days) {
  const std::size_t often = days > 7 ? 4 : 1;
  std::map<long, std::vector<double>> starts_by_seconds;
  for (int i = 0; i < days; ++i) {
    const double start = first + i * day;
    const double open = allowed.integral(start, start + day);
    // Summer time moves whole days an hour past the parting.
    const bool is_cut = days > 7 && (cuts_a_window(allowed, start) || cuts_a_window(allowed, start + day));
    const double sliver = is_cut ? units::hour + 1 : 1;
    if (open > sliver && open < day - sliver) starts_by_seconds[std::lround(open)].push_back(start);
  }
  for (const auto& [seconds, starts] : starts_by_seconds) {
    if (starts.size() >= often) return starts.front();
  }
  return std::nullopt;
}

}  // namespace

std::string charging_periods(const Signal& allowed, const Scenario& scenario) {
  if (allowed.is_constant()) return {};
  const double midnight = day - std::fmod(scenario.start_time_of_week, day);
  const int days = scenario.longest_period > units::week ? 365 : 7;
  const std::optional<double> start = leanest_day(allowed, first_parting(allowed, midnight, days), days);
  if (!start) return {};
  const auto clock = [&](double time) {
    const long minutes = std::lround((time - midnight) / units::minute) % (24L * 60);
    return fmt::format("{:02}:{:02}", minutes / 60, minutes % 60);
  };
  std::vector<std::string> periods;
  SignalCursor cursor(allowed, *start);
  for (double from = *start; from < *start + day; cursor.advance_to(from)) {
    const double to = std::min(cursor.next_change(), *start + day);
    if (cursor.value() > 0 && clock(from) != clock(to)) periods.push_back(clock(from) + "-" + clock(to));
    from = to;
  }
  return join(periods, "; ");
}

}  // namespace thermocline
