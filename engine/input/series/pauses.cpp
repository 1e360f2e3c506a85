#include "engine/input/series/pauses.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/base/errors.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/series/option_names.hpp"
#include "models/numerics/median.hpp"

namespace thermocline {
namespace {

/// A table of intervals may end each a little before the next, as 00:00 to 00:59 does.
bool lists_draws(const Records& records) {
  std::size_t pauses = 0;
  for (std::size_t i = 0; i + 1 < records.lengths.size(); ++i) {
    const double length = records.lengths[i];
    pauses += length > 0 && length < 0.75 * (records.rows[i + 1].start - records.rows[i].start) ? 1 : 0;
  }
  return pauses > 0 && 2 * pauses + 1 >= records.lengths.size();
}

}  // namespace

void queue_rounded_draws(Records& records) {
  std::vector<Step>& rows = records.rows;
  const auto is_rounded = [](const Step& row) { return std::fmod(row.start, units::minute) == 0; };
  if (!lists_draws(records) || !std::all_of(rows.begin(), rows.end(), is_rounded)) return;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    const double free_from = rows[i - 1].start + records.lengths[i - 1];
    if (free_from > rows[i].start && free_from <= rows[i].start + units::minute) rows[i].start = free_from;
  }
}

double insert_pauses(Records& records, const std::string& name) {
  if (!lists_draws(records)) return 0;
  std::vector<Step> rows;
  std::vector<std::uint32_t> lines;
  for (std::size_t i = 0; i < records.rows.size(); ++i) {
    const std::uint32_t line = records.lines[i];
    if (!(records.lengths[i] >= 1e-3 && records.lengths[i] <= units::week))
      throw InputError(
          name, line, "the draw has no length that can be used",
          "correct its end, or remove the row; if the rows simply follow each other, give their " + option("step"));
    const double end = records.rows[i].start + records.lengths[i];
    const double pause = i + 1 < records.rows.size() ? records.rows[i + 1].start - end : infinity;
    if (pause < -1e-3) {
      throw InputError(name, line, fmt::format("the draw overlaps that on line {}", records.lines[i + 1]),
                       "join the two, or list the draws under demand.draws");
    }
    rows.push_back(records.rows[i]);
    if (pause > 1e-3) rows.push_back({end, 0});
    lines.resize(rows.size(), line);
  }
  records.rows = std::move(rows);
  records.lines = std::move(lines);
  return median(std::move(records.lengths));
}

void question_missing_pauses(const Records& records, const std::string& name) {
  const std::vector<Step>& rows = records.rows;
  if (std::any_of(rows.begin(), rows.end(), [](const Step& row) { return row.value == 0; })) return;
  for (std::size_t i = 0; i + 1 < rows.size(); ++i) {
    const double length = rows[i + 1].start - rows[i].start;
    if (length <= 10 * units::minute) continue;
    throw InputError(name, records.lines[i],
                     "no row is zero, and this one would flow for " + duration_text(length) + ", until the next",
                     "if only rows with a flow are logged, give their " + option("step") + " and " +
                         option("gaps", "zero") +
                         "; if each lasts until "
                         "the next, " +
                         option("step", "irregular"));
  }
}

}  // namespace thermocline
