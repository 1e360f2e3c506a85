#pragma once

#include <cstddef>
#include <filesystem>
#include <iosfwd>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "models/signal.hpp"

namespace thermocline {

inline constexpr std::size_t max_series_rows = 50'000'000;

/// What to do where a value is missing or negative.
enum class GapPolicy { error, zero, interpolate };

/// What a series holds once it is read. Amounts for each row become rates.
enum class Measure { flow, mass_flow, power, temperature, price };

/// Whether it is a state rather than a rate: it may be negative, and is never zero for want of a row.
[[nodiscard]] constexpr bool is_level(Measure measure) { return measure >= Measure::temperature; }

/// What the caller can use.
enum class Wanted { demand, flow, power, temperature, price };

/// How to read a table. What is left empty is worked out from the file, or asked for if the file leaves it open.
struct SeriesOptions {
  Wanted wanted = Wanted::demand;
  std::string column;  ///< a name, or a number from 1
  std::string unit;
  std::vector<std::string> time;  ///< one column, a date and an hour, or year, month, day…; or "none"
  std::string time_unit;          ///< of a column of elapsed time
  std::optional<double> step;
  bool irregular = false;  ///< every row lasts until the next, however far off that is
  bool stamps_at_end = false;
  std::optional<bool> day_first;
  std::optional<bool> cumulative;
  std::optional<bool> decimal_comma;
  char delimiter = 0;
  std::string encoding;
  std::string sheet;
  GapPolicy gaps = GapPolicy::error;
  std::optional<GapPolicy> negative;  ///< follows `gaps` if not given
  std::string daily_total;            ///< a volume or an energy: what shares are shares of
  std::string from;                   ///< an ISO date, or the time since the first row
  std::string to;
  bool repeat = false;
  bool as_readings = false;  ///< fills `Series::readings` in place of the signal, and leaves gaps open
  std::vector<std::pair<std::string, std::string>> where = {};  ///< only rows with these values in these columns
  std::size_t first_line = 1;
  std::size_t last_line = 0;              ///< zero for the file's last
  std::vector<std::string> missing = {};  ///< further words or numbers that stand for no value
  bool stamps_at_start = false;           ///< said in so many words, against all signs of the opposite
  bool year_first = false;
  bool monthly = false;  ///< each row lasts a calendar month

  bool operator==(const SeriesOptions&) const = default;
};

/// What a series' own times say about its place on the calendar.
enum class Anchor { elapsed, of_day, typical_year, dated, of_week };

/// One column of a table as a function of time, with all that was understood on the way.
struct Series {
  Signal signal;  ///< in SI, from time zero; a rate is zero after the end unless it repeats
  Measure measure = Measure::flow;
  double duration = 0;
  double step = 0;  ///< the usual length of a row
  bool is_regular = true;
  std::vector<double> row_starts;    ///< only if it is not regular
  std::optional<double> start;       ///< as an instant on the file's clock, if it has dates or is a typical year
  double start_clock = 0;            ///< the time of day at the start
  std::optional<double> utc_offset;  ///< of `start`, if the file states one
  bool changes_clock = false;        ///< to or from summer time
  bool lists_draws = false;          ///< the rows state their ends, and nothing flows between them

  std::string format;  ///< such as "text, separated by semicolons"
  std::vector<std::string> columns;
  std::string value_column;
  std::string time_column;
  std::string unit;
  std::size_t rows = 0;
  std::size_t gaps = 0;  ///< stretches without a value
  double missing_time = 0;
  std::size_t empty_cells = 0;
  std::size_t negative_values = 0;
  std::vector<std::string> warnings;
  /// If asked for: each row from its start, NaN where there is no value, and a last one that marks the end.
  std::vector<Step> readings = {};
  Anchor anchor = Anchor::elapsed;
  double lead = 0;           ///< the elapsed time at the start, or the time since Monday
  double period = infinity;  ///< with which it repeats
  /// From each change to or from summer time: how far the file's clock is ahead of that of the first row.
  std::vector<Step> clock_changes = {};
  std::vector<std::pair<double, double>> interpolated = {};  ///< from and until when its values are made up

  /// What the file's clock reads at this time, counted from `start`; and the other way round.
  [[nodiscard]] double on_own_clock(double time) const;
  [[nodiscard]] double time_on_own_clock(double reading) const;
};

/// Reads a text table or an .xlsx workbook. Throws `InputError` with the line, the cause and the option that settles
/// it.
[[nodiscard]] Series read_series(const std::filesystem::path& file, const SeriesOptions& options);
[[nodiscard]] Series read_series(std::istream& stream, const std::string& name, const SeriesOptions& options);

}  // namespace thermocline
