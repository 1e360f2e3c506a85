#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "engine/base/variable.hpp"
#include "engine/base/version.hpp"
#include "engine/simulation/run/result.hpp"

namespace thermocline {

/// The values that one scenario path takes along an axis: numbers in the study's own unit, or else texts.
struct Coordinate {
  std::string path;
  std::string unit;
  std::vector<double> numbers;
  std::vector<std::string> texts;

  [[nodiscard]] bool is_text() const { return numbers.empty(); }
  [[nodiscard]] std::size_t size() const { return is_text() ? texts.size() : numbers.size(); }
  /// As a scenario would write it.
  [[nodiscard]] std::string label(std::size_t index) const;
};

/// A dimension of a sweep: one path under its own name, or several that move together under a name of the user's.
struct Axis {
  std::string name;
  std::vector<Coordinate> coordinates;

  [[nodiscard]] std::size_t size() const { return coordinates.front().size(); }
  [[nodiscard]] bool is_plain() const { return coordinates.size() == 1 && coordinates.front().path == name; }
};

enum class CaseStatus { done, bad_input, solver_failure, not_run };

/// Where each of a case's values stands. `SweepLayout::columns` describes them in the same order.
namespace column {
enum Index : std::size_t {
  status,
  holds,
  min_margin,
  min_supply,
  first_failure,
  time_below,
  volume_below,
  volume,
  input,
  starts,
  ledger,
  audited = ledger + ledger_entries.size(),
  audit_holds,
  audit_min_margin,
  audit_supplied,
  // Only a margin job has these.
  required,
  margin,
  monotonic,
  audit_required,
  // And only one that recommends has these.
  recommended,
  recommended_low,
  recommended_high,
  recommended_margin,
};
}  // namespace column

/// All that describes a sweep's file apart from the results.
struct SweepLayout {
  std::string name;
  std::string study;     ///< YAML
  std::string scenario;  ///< YAML, resolved for the first valid case
  /// Changes whenever the study, the scenario, an input file, an option or the program's version does.
  std::string fingerprint;
  Solver solver = Solver::fast;
  std::vector<Axis> axes;
  std::string margin_path;  ///< empty unless the job is a margin search
  std::string margin_unit;
  std::vector<hdf5::Variable> traces;
  std::vector<double> times;  ///< of the traces
  double reliability = 0.95;
  bool recommends = false;  ///< the margin search finds the size to build as well
  /// Columns behind all the others, for the parts that the cases' plants have.
  std::vector<hdf5::Variable> figures = {};
  /// Of the program that ran the cases, which a merge hands on.
  std::string program_version = std::string(version());
  /// In words: that of the first valid case.
  std::string demand = {};

  [[nodiscard]] bool is_margin_job() const { return !margin_path.empty(); }
  [[nodiscard]] std::size_t cases() const;
  [[nodiscard]] std::vector<hdf5::Variable> columns() const;
  [[nodiscard]] std::size_t column_count() const { return first_figure() + figures.size(); }
  [[nodiscard]] std::size_t first_figure() const {
    if (recommends) return column::recommended_margin + 1;
    return is_margin_job() ? column::audit_required + 1 : column::required;
  }
  /// Where a case's verdict stands: that of its margin if the job recommends, or else that of its run.
  [[nodiscard]] std::size_t verdict_column() const;
  /// The number of values for each case: the columns, and then each trace.
  [[nodiscard]] std::size_t width() const { return column_count() + traces.size() * times.size(); }
  /// A case's place on each axis. The last axis runs fastest.
  [[nodiscard]] std::vector<std::size_t> place_of(std::size_t index) const;
  /// As `tank.volume=90 l, tank.nodes=12`.
  [[nodiscard]] std::string describe(std::size_t index) const;
};

struct CaseRange {
  std::size_t first = 0;
  std::size_t count = 0;

  [[nodiscard]] std::size_t end() const { return first + count; }
};

/// The results of cases that follow each other.
struct CaseBlock {
  std::size_t first = 0;
  std::vector<double> values;         ///< case by case
  std::vector<std::string> messages;  ///< one for each case; mostly empty

  [[nodiscard]] CaseRange range() const { return {first, messages.size()}; }
  /// Cases that have no result.
  [[nodiscard]] static CaseBlock blank(CaseRange range, std::size_t width);
  /// Copies the cases that both blocks have.
  void take_from(const CaseBlock& other);

  /// For the journal, and for other ranks; in this machine's byte order.
  [[nodiscard]] std::string to_bytes() const;
  [[nodiscard]] static CaseBlock from_bytes(std::string_view bytes);
};

/// Part `index` of `count`, from zero. The cases are dealt out in short runs, so that every part gets its share of
/// the slow ones.
struct Shard {
  std::size_t index = 0;
  std::size_t count = 1;

  [[nodiscard]] std::vector<CaseRange> ranges(std::size_t cases) const;
};

}  // namespace thermocline
