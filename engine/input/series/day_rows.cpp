#include "engine/input/series/day_rows.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "engine/base/calendar.hpp"
#include "engine/base/errors.hpp"

namespace thermocline {
namespace {

using units::hour;

/// Clocks change in the small hours, and the exact one does not matter to a demand.
constexpr double change_at = 2 * hour;

/// How many more hours than 24 the day has, as its last columns show.
int extra_hours(std::span<const Step> day, std::size_t spare, std::size_t line, const std::string& name) {
  if (spare == 0) return 0;
  const double night = day.front().start + change_at;
  if (std::ranges::any_of(day.last(spare), [](const Step& slot) { return std::abs(slot.value) > 0; })) {
    if (may_change_clocks(night, false)) return 1;
    throw InputError(name, line, "the day has 25 hours, and no clock goes back on it",
                     "if the last columns are totals, head them so");
  }
  const bool is_short =
      std::ranges::all_of(day.last(2 * spare), [](const Step& slot) { return std::isnan(slot.value); });
  return is_short && may_change_clocks(night, true) ? -1 : 0;
}

}  // namespace

void share_out_days(Records& records, const TimeColumns& time, const std::string& name) {
  const TimeColumns::Slots& slots = time.slots;
  const double step = units::day / static_cast<double>(slots.count);
  const std::size_t days = records.rows.size() / slots.width();
  const bool is_newest_first = records.rows.front().start > records.rows.back().start;
  std::vector<Step> rows;
  std::vector<std::uint32_t> lines;
  for (std::size_t i = 0; i < days; ++i) {
    const std::size_t first = (is_newest_first ? days - 1 - i : i) * slots.width();
    const std::span<const Step> day(&records.rows[first], slots.width());
    const double shift = extra_hours(day, slots.spare, records.lines[first], name) * hour;
    const double midnight = time.has_dates() || time.weekday ? day.front().start : static_cast<double>(i) * units::day;
    for (std::size_t slot = 0; slot < day.size() && static_cast<double>(slot) * step < units::day + shift; ++slot) {
      const double elapsed = static_cast<double>(slot) * step;
      rows.push_back({midnight + slots.lead + elapsed - (elapsed >= change_at ? shift : 0), day[slot].value});
      lines.push_back(records.lines[first]);
    }
  }
  records.rows = std::move(rows);
  records.lines = std::move(lines);
}

}  // namespace thermocline
