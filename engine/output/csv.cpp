#include "engine/output/csv.hpp"

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <cmath>

#include "engine/base/strings.hpp"

namespace thermocline {

void CsvWriter::cell(std::string_view text) {
  // Where the list separator is a semicolon, a spreadsheet cuts the row there, whatever the quotes say.
  std::string safe;
  bool starts_cell = true;
  for (const char c : printable(text)) {
    if (starts_cell && std::string_view("=+-@").find(c) != std::string_view::npos) safe += '\'';
    starts_cell = c == ';' || (starts_cell && (c == ' ' || c == '"'));
    safe += c;
  }
  waiting_ += safe.find_first_of(",;\"") == std::string::npos ? safe : '"' + replaced(safe, "\"", "\"\"") + '"';
  waiting_ += ',';
}

void CsvWriter::cell(double value) {
  if (!std::isnan(value)) {
    std::array<char, 32> digits{};
    waiting_.append(digits.data(),
                    std::to_chars(digits.begin(), digits.end(), value + 0.0, std::chars_format::general, 12).ptr);
  }
  waiting_ += ',';
}

void CsvWriter::end_row() {
  waiting_.back() = '\n';
  constexpr std::size_t enough = 1U << 16U;
  if (waiting_.size() < enough) return;
  file_.write(waiting_);
  waiting_.clear();
}

void CsvWriter::finish() {
  file_.write(waiting_);
  file_.commit();
}

std::string unit_suffix(std::string_view unit) {
  if (unit.empty() || unit == "1") return {};
  if (unit == "degC" || unit == "°C") return "_C";
  if (unit == "%") return "_percent";
  return "_" + replaced(replaced(replaced(replaced(std::string(unit), "/", "_per_"), " ", "_"), "(", ""), ")", "");
}

void RunCsvWriter::begin(const TraceLayout& layout) {
  std::vector<std::string> names;
  for (std::size_t i = 0; i < layout.columns.size(); ++i) {
    const TraceColumn& column = layout.columns[i];
    const std::string name = column.name + unit_suffix(column.unit);
    if (column.of.empty()) {
      names.push_back(name);
    } else {
      for (const std::string& owner : layout.owners(column)) names.push_back(fmt::format("{} ({})", name, owner));
    }
    if (i < trace_columns().size()) before_nodes_ = names.size();
  }
  std::vector<std::string> nodes;
  for (std::size_t tank = 0; tank < layout.tanks.size(); ++tank) {
    for (std::size_t node = 0; node < layout.tank_nodes[tank]; ++node)
      nodes.push_back(fmt::format("node_{}_C ({})", node, layout.tanks[tank]));
  }
  while (nodes.size() < layout.heights.size()) nodes.push_back(fmt::format("node_{}_C", nodes.size()));
  names.insert(names.begin() + static_cast<std::ptrdiff_t>(before_nodes_), nodes.begin(), nodes.end());
  csv_.cell("time_s");
  for (const std::string& name : names) csv_.cell(name);
  csv_.end_row();
}

void RunCsvWriter::row(const TraceRow& row) {
  csv_.cell(row.time);
  for (const std::span<const double> part :
       {row.values.first(before_nodes_), row.nodes, row.values.subspan(before_nodes_)}) {
    for (const double value : part) csv_.cell(value);
  }
  csv_.end_row();
}

}  // namespace thermocline
