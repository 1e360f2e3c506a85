#include "engine/input/readers/read_schedule.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "engine/base/periods.hpp"
#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/readers/placement.hpp"
#include "models/signal_splices.hpp"

namespace thermocline {
namespace {

using units::day;

/// Values that each hold until the next.
class ScheduleReader {
 public:
  ScheduleReader(Dimension dimension, Range range) : dimension_(dimension), range_(range) {}

  void read_day(Field field, std::bitset<7> days) {
    for (const Field& entry : field.entries()) add(entry, entry.node().key, days);
    if (field.node().children.empty())
      field.fail("has no entries", "write, for example, {\"06:00\": 55 °C, \"22:00\": 45 °C}");
  }

  void read_week(Field field) {
    const std::string example = "write, for example, {mon-fri: {\"06:00\": 55 °C, \"22:00\": 45 °C}, sat-sun: 50 °C}";
    for (const Field& entry : field.entries()) {
      try {
        const Periods key = parse_periods(entry.node().key);
        if (key.days.none() || key.months.any()) throw BadValue("names no days of the week", example);
        if (!entry.is_map()) {
          add(entry, key.clock.empty() ? "00:00" : key.clock, key.days);
        } else {
          read_day(entry.node().child("daily") != nullptr ? entry.entries().front() : entry, key.days);
        }
      } catch (const BadValue& bad) {
        entry.reject(bad.what(), bad.mend);
      }
    }
    if (field.node().children.empty()) field.fail("has no entries", example);
  }

  [[nodiscard]] Signal signal(double period) const {
    std::vector<Step> steps;
    for (const auto& [start, value] : values_) steps.push_back({start, value});
    return steps.empty() ? Signal(not_a_number) : Signal(std::move(steps), period);
  }

 private:
  void add(Field entry, std::string_view time, std::bitset<7> days) {
    const std::optional<double> clock = parse_clock(time);
    const double value = entry.quantity(dimension_, range_);
    if (!clock || *clock >= day)
      return entry.fail("is no time of day", "write the key as \"06:30\", from 00:00 to 23:59");
    for (std::size_t i = 0; i < days.size() && !std::isnan(value); ++i) {
      if (days[i] && !values_.emplace(static_cast<double>(i) * day + *clock, value).second)
        entry.fail("is given twice", "keep one of the two");
    }
  }

  Dimension dimension_;
  Range range_;
  std::map<double, double> values_;
};

Signal in_months(const std::array<double, 12>& values, Context& context) {
  context.clock_used = true;
  Signal signal = context.calendar.by_month(values);
  note_period(signal, units::year, context);
  return signal;
}

Signal read_monthly(Field field, Dimension dimension, Range range, Context& context) {
  std::array<double, 12> values{};
  std::bitset<12> given;
  const std::vector<Field> entries = field.is_map() ? field.entries() : field.items();
  for (std::size_t i = 0; i < entries.size(); ++i) {
    try {
      const std::bitset<12> months =
          field.is_map() ? parse_periods(entries[i].node().key).months : std::bitset<12>(1) << i;
      if (months.none() || (months & given).any())
        throw BadValue("names no month, or one that has a value already", "give each month one value");
      given |= months;
      const double value = entries[i].quantity(dimension, range);
      for (std::size_t month = 0; month < 12; ++month) values.at(month) = months[month] ? value : values.at(month);
    } catch (const BadValue& bad) {
      entries[i].reject(bad.what(), bad.mend);
    }
  }
  if (!given.all())
    field.fail("needs a value for every month", "list twelve from January, or write {oct-mar: …, apr-sep: …}");
  return field.findings().errors.empty() ? in_months(values, context) : not_a_number;
}

/// The pulses through a week, for each set of months.
using Windows = std::map<unsigned long, std::vector<Pulse>>;

/// The keys of a map name days or months too: `{weekly: {mon-fri: [22:00-06:00]}}`.
void gather_windows(Field field, const std::string& lead, Windows& windows, bool& names_days) {
  if (field.is_map() && lead.size() < 100) {
    field.leave_open();
    for (const Field& entry : field.entries()) {
      const std::string& key = entry.node().key;
      const bool is_kind = same_keyword(key, "weekly") || same_keyword(key, "monthly");
      gather_windows(entry, is_kind ? lead : lead + key + " ", windows, names_days);
    }
    return;
  }
  for (const Field& window : field.one_or_more()) {
    try {
      const Periods periods = parse_periods(lead + window.text());
      const bool is_all_day = periods.clock.empty() && (periods.days.any() || periods.months.any());
      const Pulse pulse = is_all_day ? Pulse{0, day, 1} : parse_window(periods.clock);
      names_days = names_days || (periods.days.any() && !periods.days.all());
      std::vector<Pulse>& pulses = windows[periods.months.all() ? 0 : periods.months.to_ulong()];
      for (std::size_t i = 0; i < periods.days.size(); ++i) {
        if (periods.days.none() || periods.days[i])
          pulses.push_back({static_cast<double>(i) * day + pulse.start, pulse.duration, 1});
      }
    } catch (const BadValue& bad) {
      window.fail(bad.what(), bad.mend);
    }
  }
}

}  // namespace

std::optional<Signal> read_schedule(Field field, Dimension dimension, Range range, Context& context) {
  (void)field["daily"].about("Values by time of day, such as \"06:00\": 55 °C");
  (void)field["weekly"].about("Values or daily schedules by day, such as sat-sun: 50 °C");
  (void)field["monthly"].about("Twelve values from January, or values by month, such as oct-mar: 55 °C");
  const std::string_view key = field.one_of({"daily", "weekly", "monthly"});
  if (key.empty()) return std::nullopt;
  if (key == "monthly") return read_monthly(field[key], dimension, range, context);
  ScheduleReader reader(dimension, range);
  key == "daily" ? reader.read_day(field[key], 1) : reader.read_week(field[key]);
  return on_the_clock(reader.signal(key == "daily" ? day : units::week), context);
}

Signal on_the_clock(const Signal& signal, Context& context) {
  context.clock_used = true;
  Signal moved = context.calendar.on_local_clock(signal.starting_at(context.calendar.time_of_week()));
  note_period(moved, signal.period(), context);
  return moved;
}

Pulse parse_window(std::string_view text) {
  const std::vector<std::string> ends = split(replaced(replaced(std::string(text), "–", "-"), " to ", "-"), '-');
  const std::optional<double> start = parse_clock(ends.front());
  const std::optional<double> end = parse_clock(ends.back());
  if (ends.size() != 2 || !start || !end || *start >= units::day || *end > units::day || *start == *end) {
    throw BadValue("is " + in_quotes(text) + ", which is no period of the day", "write, for example, \"22:00-06:00\"");
  }
  return {*start, *end - *start + (*end < *start ? units::day : 0), 1};
}

Signal read_windows(Field field, Context& context) {
  if (!field.given()) return 1.0;
  Windows windows;
  bool names_days = false;
  gather_windows(field, {}, windows, names_days);
  const double period = names_days ? units::week : day;
  std::optional<Signal> all;
  for (const auto& [months, pulses] : windows) {
    // Windows that overlap are still only open once.
    std::vector<Step> steps = Signal::from_pulses(pulses, units::week).steps_until(period);
    for (Step& step : steps) step.value = std::min(step.value, 1.0);
    Signal open = on_the_clock(Signal(std::move(steps), period), context);
    std::array<double, 12> in_season{};
    for (std::size_t month = 0; month < 12; ++month) in_season.at(month) = (months >> month & 1U) != 0 ? 1 : 0;
    if (months != 0) open = combined(open, in_months(in_season, context), [](double a, double b) { return a * b; });
    all = all ? combined(*all, open, [](double a, double b) { return std::max(a, b); }) : open;
  }
  return all.value_or(0.0);
}

}  // namespace thermocline
