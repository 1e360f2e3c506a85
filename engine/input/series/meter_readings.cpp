#include "engine/input/series/meter_readings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/base/errors.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/series/option_names.hpp"

namespace thermocline {
namespace {

/// The largest rise from one reading to the next, apart from the first after a fall, or after a start at nothing.
double largest_rise(const std::vector<Step>& rows) {
  double largest = 0;
  bool has_fallen = !rows.empty() && rows.front().value <= 0;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    const double rise = rows[i].value - rows[i - 1].value;
    if (!has_fallen) largest = std::max(largest, rise);
    if (rise != 0) has_fallen = rise < 0;
  }
  return largest;
}

bool is_reset(double before, double after, double usual) {
  return after >= 0 && after < before && (after < before / 2 || after <= usual);
}

/// What passed while the reading fell from `before` to `after`; NaN if nobody can know.
double amount_across_reset(double before, double after, double usual) {
  const double dial = std::pow(10.0, std::ceil(std::log10(before + 1e-9)));
  if (dial - before <= usual && before > 0.99 * dial) return dial - before + after;  // the dial has rolled over
  return after <= 10 * usual ? after : not_a_number;  // otherwise another meter has been put in
}

template <class Doomed>
void drop_rows(Records& records, Doomed doomed) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < records.rows.size(); ++i) {
    if (doomed(i, kept)) continue;
    records.rows[kept] = records.rows[i];
    records.lines[kept++] = records.lines[i];
  }
  records.rows.resize(kept);
  records.lines.resize(kept);
}

/// A logger that loses its meter writes zero, -1 or a garbled number, and then goes on where it was in one leap.
/// Returns the first line of such readings, or zero.
std::size_t drop_lapses(Records& records, double usual) {
  const std::vector<Step>& rows = records.rows;
  std::size_t first_line = 0;
  std::size_t next_rise = 0;
  drop_rows(records, [&](std::size_t i, std::size_t kept) {
    if (kept > 0 ? rows[i].value >= rows[kept - 1].value : rows[i].value > 0) return false;
    next_rise = std::max(next_rise, i + 1);
    while (next_rise < rows.size() && rows[next_rise].value <= rows[next_rise - 1].value) ++next_rise;
    if (next_rise == rows.size()) return false;
    const double back = rows[next_rise].value;
    const double level = kept > 0 ? rows[kept - 1].value : back;
    // A counter that stands this low could really have started again, and caught up.
    const bool could_be_real =
        kept > 0 ? is_reset(level, rows[i].value, usual) && level <= 10 * usual : usual == 0 || level <= 100 * usual;
    if (back < level || could_be_real) return false;
    if (first_line == 0) first_line = records.lines[i];
    return true;
  });
  return first_line;
}

}  // namespace

void question_running_total(const std::vector<Step>& rows, const std::string& header, const std::string& name,
                            std::vector<std::string>& warnings) {
  std::size_t rises = 0;
  std::size_t falls = 0;
  double risen = 0;
  double sum = 0;
  double previous = not_a_number;
  for (const Step& row : rows) {
    if (std::isnan(row.value)) continue;
    rises += row.value > previous ? 1 : 0;
    falls += row.value < previous ? 1 : 0;
    risen += row.value > previous ? row.value - previous : 0;
    sum += row.value;
    previous = row.value;
  }
  static constexpr auto hints =
      std::to_array<std::string_view>({"cumul", "kumul", "reading", "counter", "stand", "index", "register"});
  const std::string label = lower_case(header);
  const bool hinted = std::any_of(hints.begin(), hints.end(),
                                  [&](std::string_view hint) { return label.find(hint) != std::string::npos; });
  if (rises < 2 || falls * (hinted ? 2 : 10) > rises) return;
  const std::string mend = "give " + option("cumulative", "true") + " for meter readings, or " +
                           option("cumulative", "false") + " for an amount in each row";
  // Amounts that stand high above their own changes are not a coincidence.
  if (hinted || (rises >= 3 && sum > 30 * risen))
    throw InputError(name, 0, "the values keep rising, as a meter's running total does", mend);
  if (rises >= 3) warnings.push_back("the values keep rising, and are read as an amount in each row; " + mend);
}

void difference_readings(Records& records, GapPolicy gaps, const std::string& name, Series& series) {
  std::vector<Step>& rows = records.rows;
  drop_rows(records, [&](std::size_t i, std::size_t) { return std::isnan(rows[i].value); });
  const double usual = largest_rise(rows);
  if (const std::size_t line = drop_lapses(records, usual); line > 0) {
    if (gaps == GapPolicy::error) {
      throw InputError(name, line, "the reading is below the meter's, which soon comes back",
                       "give " + option("gaps", "interpolate") + " to leave such readings out");
    }
    series.warnings.push_back(
        fmt::format("readings that drop out and come back are left out, the first on line {}", line));
  }
  if (rows.size() < 2) throw InputError(name, 0, "a running total needs at least two readings", "check the column");

  std::size_t resets = 0;
  std::size_t first_reset = 0;
  for (std::size_t i = 0; i + 1 < rows.size(); ++i) {
    const double before = rows[i].value;
    const double after = rows[i + 1].value;
    const bool starts_again = is_reset(before, after, usual);
    rows[i].value = starts_again ? amount_across_reset(before, after, usual) : after - before;
    if (starts_again && resets++ == 0) first_reset = records.lines[i + 1];
    records.lines[i] = records.lines[i + 1];
  }
  if (resets > 0)
    series.warnings.push_back(fmt::format("the meter starts again {} time(s), first on line {}", resets, first_reset));
}

}  // namespace thermocline
