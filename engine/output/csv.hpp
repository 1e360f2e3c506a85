#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "engine/output/staged_file.hpp"
#include "engine/simulation/run/recorder.hpp"

namespace thermocline {

/// Writes UTF-8 with commas and decimal points. Nothing appears at the destination until `finish`.
class CsvWriter {
 public:
  explicit CsvWriter(const std::filesystem::path& destination) : file_(destination) {}

  /// Text that a spreadsheet would run as a formula gets an apostrophe in front.
  void cell(std::string_view text);
  /// NaN leaves the cell empty.
  void cell(double value);
  void end_row();
  void finish();

 private:
  StagedFile file_;
  std::string waiting_;
};

/// A unit as the end of a column's name or a JSON key: `l/min` becomes `_l_per_min`.
[[nodiscard]] std::string unit_suffix(std::string_view unit);

/// Records a run with one row for each output step.
class RunCsvWriter final : public Recorder {
 public:
  explicit RunCsvWriter(const std::filesystem::path& destination) : csv_(destination) {}

  void begin(const TraceLayout& layout) override;
  void row(const TraceRow& row) override;
  void finish() { csv_.finish(); }

 private:
  CsvWriter csv_;
  /// Columns that only some plants have stand behind the nodes, so that the others keep their places.
  std::size_t before_nodes_ = 0;
};

}  // namespace thermocline
