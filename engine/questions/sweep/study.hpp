#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/input/readers/read_scenario.hpp"
#include "engine/questions/sweep/read_axes.hpp"
#include "models/finding.hpp"

namespace thermocline {

struct StudyOptions {
  /// Assignments to the scenario, such as `tank.nodes=12`.
  std::vector<std::string> overrides = {};
  /// In place of the study's own.
  std::optional<Solver> solver = {};
  /// How many cases are run again on CVODE.
  std::size_t audit = 3;
};

/// A scenario and the values that it is to be run with, checked and ready.
class Study {
 public:
  /// Throws `InputError` for a bad study, path or unit. A value that only makes some cases invalid is no error.
  explicit Study(Document document, const StudyOptions& options = {});

  [[nodiscard]] const SweepLayout& layout() const { return layout_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
  [[nodiscard]] const std::vector<Finding>& findings() const { return findings_; }
  /// The scenario's file, if it has one of its own, and every series that a case reads.
  [[nodiscard]] const std::vector<std::string>& input_files() const { return input_files_; }
  [[nodiscard]] Document scenario_of(std::size_t index) const;

  /// Fills in one case's values, and returns its message. Any number of threads may call this at once.
  /// `poll` is called now and then within a long case, and may throw.
  std::string run_case(std::size_t index, std::span<double> values, const std::function<void()>& poll) const;

 private:
  void read(Field root, const StudyOptions& options);
  void read_base(Field root, const StudyOptions& options);
  [[nodiscard]] std::vector<std::size_t> probe_cases() const;
  void adopt_first_case(const ResolvedScenario& resolved);
  void refuse_overwritten_paths() const;
  /// Reads enough cases to meet every listed value, and returns the hashes of the files that they read.
  std::string probe();

  Document document_;
  Document base_;
  SweepLayout layout_;
  std::vector<Setting> settings_;
  std::vector<std::size_t> audited_;
  std::vector<std::string> warnings_;
  std::vector<Finding> findings_;
  std::vector<std::string> input_files_;
  mutable SeriesCache cache_;
};

}  // namespace thermocline
