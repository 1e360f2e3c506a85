#pragma once

#include <span>

#include "engine/input/document/field.hpp"
#include "engine/questions/calibrate/calibrate.hpp"

namespace thermocline {

/// A value to be fitted. The search sees it as a place from 0 to 1, on a logarithmic scale if its range is wide.
struct Unknown {
  FittedValue range;
  double start = 0.5;  ///< as a place
  Position at;

  [[nodiscard]] bool is_logarithmic() const { return range.from > 0 && range.to > 10 * range.from; }
  [[nodiscard]] double value_at(double place) const;
  [[nodiscard]] double place_of(double value) const;
  /// As a scenario writes it. This is the very value that is tried.
  [[nodiscard]] std::string text_at(double place) const;
};

struct MeasuredRun {
  std::string file;
  Document scenario;  ///< with the calibration's `set` applied
  bool is_check = false;
};

/// A calibration file, read and checked.
class FitPlan {
 public:
  /// Throws `InputError`.
  FitPlan(Document document, SeriesCache& cache);

  [[nodiscard]] const std::string& name() const { return name_; }
  /// Those of the fit come first.
  [[nodiscard]] const std::vector<MeasuredRun>& runs() const { return runs_; }
  [[nodiscard]] const std::vector<Unknown>& unknowns() const { return unknowns_; }
  /// The file's `set`, as YAML.
  [[nodiscard]] const std::vector<std::pair<std::string, std::string>>& settings() const { return settings_; }
  /// How many points all over the ranges are tried first.
  [[nodiscard]] std::size_t scouts() const { return scouts_; }

  [[nodiscard]] Document scenario_at(const MeasuredRun& run, std::span<const double> places) const;

 private:
  void read(Field root, SeriesCache& cache);
  void read_runs(Field list, bool is_check);
  void read_unknown(Field entry, SeriesCache& cache);

  Document document_;
  std::string name_;
  std::vector<MeasuredRun> runs_;
  std::vector<Unknown> unknowns_;
  std::vector<std::pair<std::string, std::string>> settings_;
  std::size_t scouts_ = 0;
};

}  // namespace thermocline
