#include "engine/input/series/find_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/base/numbers.hpp"
#include "engine/input/series/stray_rows.hpp"

namespace thermocline {
namespace {

struct Block {
  std::vector<const SampleRow*> rows;
  const SampleRow* heading;  ///< the row of text before it, if any
  std::vector<Column> columns = {};

  [[nodiscard]] bool is_series() const {
    constexpr std::size_t longer_than_a_preamble = 16;
    const auto has = [&](auto test) { return std::any_of(columns.begin(), columns.end(), test); };
    return has([](const Column& column) { return column.numbers >= longer_than_a_preamble; }) ||
           (has([](const Column& column) { return tells_time(column.kind); }) &&
            has([](const Column& column) { return column.numbers >= 2; }));
  }

  [[nodiscard]] bool is_like(const Block& other) const {
    if (heading != nullptr && other.heading != nullptr && heading->cells == other.heading->cells) return true;
    return std::equal(columns.begin(), columns.end(), other.columns.begin(), other.columns.end(),
                      [](const Column& a, const Column& b) {
                        return a.kind == b.kind || a.kind == CellKind::missing || b.kind == CellKind::missing ||
                               (tells_time(a.kind) && tells_time(b.kind));
                      });
  }
};

std::vector<Block> blocks_of(const std::vector<SampleRow>& sample) {
  std::vector<Block> blocks;
  const SampleRow* text = nullptr;
  for (const SampleRow& row : sample) {
    // A total below the rows would spoil what their columns seem to hold.
    const bool is_total = !blocks.empty() && blocks.back().rows.size() > 1 && row.counts() &&
                          is_summary({{row.cells.front()}}) &&
                          !is_summary({{blocks.back().rows.back()->cells.front()}});
    if (is_total && row.has_value()) continue;
    if (!row.has_value()) {
      if (row.counts()) text = &row;
      continue;
    }
    if (blocks.empty() || text != blocks.back().heading) blocks.push_back({{}, text});
    blocks.back().rows.push_back(&row);
  }
  for (Block& block : blocks) block.columns = survey_columns(block.rows);
  return blocks;
}

bool is_data(const SampleRow& row, const std::vector<Column>& columns) {
  if (!row.counts()) return false;
  bool has_number = false;
  bool has_text = false;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const CellKind kind = i < row.cells.size() ? kind_of(row.cells[i]) : CellKind::missing;
    if (tells_time(columns[i].kind)) {
      if (!tells_time(kind)) return has_number && !has_text && kind == CellKind::missing;
      return true;
    }
    if (columns[i].kind != CellKind::number) continue;
    has_number = has_number || kind == CellKind::number ||
                 (i < row.cells.size() && kind == CellKind::missing && columns.size() == 1);
    has_text = has_text || (kind != CellKind::number && kind != CellKind::missing);
  }
  return has_number && !has_text;
}

/// A first row with one bad cell must not pass for the header, and vanish.
bool is_spoilt_row(const SampleRow& row, const SampleRow& above, std::size_t width) {
  const auto numbers = [](const SampleRow& each) {
    return std::count_if(each.cells.begin(), each.cells.end(),
                         [](const std::string& cell) { return parse_number(cell); });
  };
  const auto is_full = [&](const SampleRow& each) { return each.counts() && each.cells.size() == width; };
  return is_full(row) && is_full(above) && numbers(row) > 0 && numbers(above) == 0;
}

}  // namespace

FoundTable find_table(const std::vector<SampleRow>& sample, std::vector<std::string>& warnings) {
  const std::vector<Block> blocks = blocks_of(sample);
  if (blocks.empty()) return {{}, sample.size()};
  auto chosen = std::find_if(blocks.begin(), blocks.end(), [](const Block& block) { return block.is_series(); });
  if (chosen == blocks.end()) {
    // Of equals, the last: what comes before a table is as short as it is.
    chosen = std::minmax_element(blocks.begin(), blocks.end(), [](const Block& a, const Block& b) {
               return a.rows.size() < b.rows.size();
             }).second;
  }
  std::vector<const SampleRow*> rows;
  std::size_t first = 0;
  for (const Block& block : blocks) {
    if (block.is_like(*chosen)) {
      rows.insert(rows.end(), block.rows.begin(), block.rows.end());
    } else if (rows.empty()) {
      first = static_cast<std::size_t>(block.rows.back() - sample.data()) + 1;
      const auto is_own = [&](const SampleRow* row) { return is_data(*row, block.columns); };
      if (block.columns.front().kind != CellKind::text && std::any_of(block.rows.begin(), block.rows.end(), is_own) &&
          block.rows.front()->cells.size() > 1) {
        warnings.push_back(fmt::format("lines {} to {} are not like the table below them, and are left out",
                                       block.rows.front()->line, block.rows.back()->line));
      }
    }
  }
  FoundTable found{survey_columns(rows), first};
  std::size_t& row = found.first_row;
  while (row < sample.size() && !is_data(sample[row], found.columns)) ++row;
  if (row < sample.size() && row >= first + 2 && is_spoilt_row(sample[row - 1], sample[row - 2], found.columns.size()))
    --row;
  return found;
}

}  // namespace thermocline
