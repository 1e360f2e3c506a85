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
  csv_.cell("time_s");
  for (const TraceColumn& column : layout.columns) {
    const std::string name = column.name + unit_suffix(column.unit);
    if (column.of.empty()) {
      csv_.cell(name);
      continue;
    }
    for (const std::string& owner : layout.owners(column)) csv_.cell(fmt::format("{} ({})", name, owner));
  }
  for (std::size_t node = 0; node < layout.heights.size(); ++node) csv_.cell("node_" + std::to_string(node) + "_C");
  csv_.end_row();
}

void RunCsvWriter::row(const TraceRow& row) {
  csv_.cell(row.time);
  for (const double value : row.values) csv_.cell(value);
  for (const double temperature : row.nodes) csv_.cell(temperature);
  csv_.end_row();
}

}  // namespace thermocline
