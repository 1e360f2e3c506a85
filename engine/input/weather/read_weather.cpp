#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/base/calendar.hpp"
#include "engine/base/errors.hpp"
#include "engine/base/numbers.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/document/encoding.hpp"
#include "engine/input/series/table.hpp"
#include "engine/input/series/typical_year.hpp"
#include "engine/input/weather/weather.hpp"
#include "engine/input/weather/weather_formats.hpp"

namespace thermocline {
namespace {

using units::hour;

struct Reading {
  std::size_t line;
  double air;
  double global;
  double direct;
  double diffuse;
};

void fill_air(std::vector<double>& air) {
  std::optional<std::size_t> known;
  for (std::size_t i = 0; i <= air.size(); ++i) {
    if (i < air.size() && std::isnan(air[i])) continue;
    const double after = i < air.size() ? air[i] : air[known.value_or(0)];
    for (std::size_t gap = known ? *known + 1 : 0; gap < i; ++gap)
      air[gap] =
          known ? std::lerp(air[*known], after, static_cast<double>(gap - *known) / static_cast<double>(i - *known))
                : after;
    known = i;
  }
}

/// Morning and afternoon light are about equal, unless the file's clock or site is not what it says.
void check_noon(Weather& weather) {
  double east = 0;
  double up = 0;
  for (const Sky& sky : weather.sky) {
    const Direction& sun = sky.sun.direction;
    east += sky.global * sun.east;
    up += sky.global * (sun.up * std::cos(weather.site.latitude) - sun.north * std::sin(weather.site.latitude));
  }
  const double lead = std::atan2(east, up) / units::degree / 15 * hour;
  if (static_cast<double>(weather.sky.size()) * weather.step < 90 * units::day || std::abs(lead) < 0.7 * hour) return;
  weather.sun_warnings.push_back(
      fmt::format("its light comes about {:.1f} h {} than the sun at its site; check its longitude and time zone",
                  std::abs(lead) / hour, lead > 0 ? "earlier" : "later"));
}

class WeatherReader {
 public:
  WeatherReader(WeatherFormat format, const std::string& name) : format_(std::move(format)), name_(&name) {}

  void add(const Row& row) {
    constexpr std::size_t most_rows = 5'000'000;
    if (row.filled() == 0 || row.is_comment) return;
    const std::optional<double> time = time_of(row);
    if (!time && kind_of(row.cell(0)) == CellKind::text && !is_digit(row.cell(0).front())) return;  // the legend below
    if (!time) throw InputError(*name_, row.line, "the row has no date and hour that can be", "correct it");
    if (times_.size() == most_rows)
      throw InputError(*name_, 0, "the weather has more than the limit of 5 million rows", "cut it");
    times_.push_back({*time, 0});
    // Every format's codes for a missing reading lie outside these.
    constexpr Range air{-90, 70};
    constexpr Range light{-20, 2000};
    readings_.push_back({row.line, value(row, format_.air, air), value(row, format_.global, light),
                         value(row, format_.direct ? format_.direct : format_.level_direct, light),
                         value(row, format_.diffuse, light)});
  }

  Weather finish() {
    if (times_.size() < 2) throw InputError(*name_, 0, "the weather file has fewer than two rows", "check the file");
    Weather weather{
        .format = format_.name, .site = format_.site, .utc_offset = format_.utc_offset, .is_local = format_.is_local};
    const double step = weather.step = time_of_day(times_[1].start - times_[0].start);
    if (step == 0 || step > 3 * hour) refuse_order(1);
    // A stamp that neither starts nor ends its row lies within it.
    const double to_start = format_.stamps_at_end ? -step : -std::fmod(time_of_day(times_[0].start), step);
    for (Step& time : times_) time.start += to_start;
    weather.is_dated = static_cast<double>(times_.size()) * step > 367 * units::day;
    if (!weather.is_dated) fold_into_one_year(times_);
    weather.start = times_.front().start;
    for (std::size_t i = 0; i < times_.size(); ++i) {
      if (weather.is_dated) repeat_day_before_leap_day(i, weather);
      if (times_[i].start != weather.start + static_cast<double>(weather.air.size()) * step) refuse_order(i);
      const double moment = times_[i].start + (format_.sun_offset ? *format_.sun_offset - to_start : step / 2);
      add_row(readings_[i], moment - format_.sun_clock.value_or(format_.utc_offset), weather);
    }
    if (weather.air_gaps.rows < times_.size()) fill_air(weather.air);
    check_noon(weather);
    return weather;
  }

 private:
  [[nodiscard]] double value(const Row& row, WeatherFormat::Place column, Range range) const {
    const std::string_view cell = column ? row.cell(*column) : "";
    const std::optional<Number> number = parse_number(cell);
    if (!number && !is_missing(cell))
      throw InputError(*name_, row.line, in_quotes(as_utf8(cell)) + " is not a number",
                       "correct it, or empty the cell");
    return number && range.contains(number->value) ? number->value : not_a_number;
  }

  [[nodiscard]] std::optional<double> time_of(const Row& row) const {
    const auto part = [&](WeatherFormat::Place column, int otherwise) {
      const std::optional<Number> number =
          column ? parse_number(row.cell(*column)) : Number{static_cast<double>(otherwise), {}};
      return number && std::abs(number->value) < 1e4 ? static_cast<int>(number->value) : -1;
    };
    if (format_.stamp) {
      const std::optional<Stamp> stamp = parse_stamp(row.cell(*format_.stamp));
      const std::optional<double> day = stamp ? midnight(stamp->year, stamp->first, stamp->second) : std::nullopt;
      const std::optional<double> clock =
          format_.hour ? parse_clock(row.cell(*format_.hour)) : (stamp ? stamp->clock : std::nullopt);
      return day && clock && *clock <= units::day ? std::optional(*day + *clock) : std::nullopt;
    }
    std::optional<double> day =
        midnight(part(format_.year, nominal_leap_year), part(format_.month, 0), part(format_.day, 0));
    if (!day) day = midnight(nominal_leap_year, part(format_.month, 0), part(format_.day, 0));
    const int hours = part(format_.hour, 0);
    int minutes = part(format_.minute, 0);
    if (!day || hours < 0 || hours > 24 || minutes < 0 || minutes > 60) return std::nullopt;
    // EPW counts the minutes within the hour that ends, and has 0 or 60 for all of it.
    if (format_.stamps_at_end && minutes > 0) minutes -= 60;
    return *day + hours * hour + minutes * units::minute;
  }

  [[noreturn]] void refuse_order(std::size_t row) const {
    throw InputError(*name_, readings_[row].line, "the row does not follow the one before it",
                     "a weather file needs a row for every step, in order; mark missing readings by its codes");
  }

  /// Files of several years often leave out 29 February.
  void repeat_day_before_leap_day(std::size_t row, Weather& weather) const {
    const auto per_day = static_cast<std::size_t>(units::day / weather.step);
    const double due = weather.start + static_cast<double>(weather.air.size()) * weather.step;
    if (times_[row].start != due + units::day || date_of(due).month != 2 || date_of(due).day != 29 || row < per_day)
      return;
    for (std::size_t i = 0; i < per_day; ++i) {
      weather.air.push_back(weather.air[weather.air.size() - per_day]);
      weather.sky.push_back(weather.sky[weather.sky.size() - per_day]);
    }
  }

  /// Any two of the three irradiances give the third.
  void add_row(Reading reading, double utc, Weather& weather) const {
    const Sun sun = sun_at(format_.site, utc);
    const double height = std::max(sun.direction.up, 0.0);
    double on_level = format_.direct ? reading.direct * height : reading.direct;
    if (std::isnan(on_level)) on_level = reading.global - reading.diffuse;
    if (std::isnan(reading.global)) reading.global = on_level + reading.diffuse;
    if (std::isnan(reading.diffuse)) reading.diffuse = reading.global - on_level;
    // Near the horizon, a small error on the level would make a large one in the beam.
    constexpr double sine_of_five_degrees = 0.087;
    if (!format_.direct || std::isnan(reading.direct))
      reading.direct = std::min(on_level / std::max(height, sine_of_five_degrees), sun.extraterrestrial);
    const auto note = [&](Weather::Gaps& gaps) { gaps.first_line = gaps.rows++ == 0 ? reading.line : gaps.first_line; };
    const bool is_dark = std::isnan(reading.global + reading.diffuse);
    if (is_dark && height > 0) note(weather.sun_gaps);
    if (std::isnan(reading.air)) note(weather.air_gaps);
    weather.air.push_back(reading.air);
    weather.sky.push_back(is_dark ? Sky{sun, 0, 0, 0}
                                  : Sky{sun, std::max(reading.global, 0.0), std::max(reading.direct, 0.0),
                                        std::max(reading.diffuse, 0.0)});
  }

  WeatherFormat format_;
  const std::string* name_;
  std::vector<Step> times_;
  std::vector<Reading> readings_;
};

}  // namespace

bool is_weather(std::string_view start) { return weather_kind(start).has_value(); }

Weather read_weather(std::string start, std::istream& rest, const std::string& name) {
  const std::optional<WeatherKind> kind = weather_kind(start);
  if (!kind) {
    throw InputError(
        name, 0, "this is no EPW, TMY3, PVGIS, NSRDB or German reference year",
        "give such a file as it is published; any other table serves for one temperature, as {file: …, column: …}");
  }
  SeriesOptions options;
  if (kind == WeatherKind::reference_year) options.delimiter = ' ';
  const std::unique_ptr<Table> table = open_text_table(std::move(start), rest, name, options);
  constexpr std::size_t longest_head = 100;
  std::vector<SampleRow> top;
  Row row;
  while (top.size() < longest_head && table->next(row)) {
    if (row.filled() > 0)
      top.push_back({{row.cells.data(), row.cells.data() + row.filled()}, row.line, row.is_comment});
  }
  WeatherFormat format = read_weather_head(*kind, top, name);
  const std::size_t first = format.first_row;
  WeatherReader reader(std::move(format), name);
  for (std::size_t i = first; i < top.size(); ++i)
    reader.add({{top[i].cells.begin(), top[i].cells.end()}, top[i].line, top[i].is_comment});
  while (table->next(row)) reader.add(row);
  return reader.finish();
}

}  // namespace thermocline
