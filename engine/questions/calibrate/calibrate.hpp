#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "engine/input/document/document.hpp"
#include "engine/input/series/series_cache.hpp"
#include "engine/simulation/run/result.hpp"
#include "models/finding.hpp"

namespace thermocline {

struct CalibrationOptions {
  /// For both the search and the scores. Without one, `fast` searches and CVODE scores.
  std::optional<Solver> solver = {};
  /// No result depends on it.
  std::size_t threads = 1;
  /// Called with the number of trials so far and their least error, in K; from any thread, but never from two at once.
  /// It may throw to end the search.
  std::function<void(std::size_t, double)> progress = {};
};

/// In SI.
struct FittedValue {
  std::string path;
  Dimension dimension = Dimension::number;
  double from = 0;
  double to = 0;
  double value = 0;
  double uncertainty = 0;  ///< half of a 95 % interval; infinite if the data say nothing
  bool is_on_bound = false;
};

/// RMS errors, in K.
struct ScoredRun {
  std::string name;
  bool is_check = false;
  double start_rms = 0;  ///< with the fitted values at their start
  double rms = 0;
  std::optional<double> supply_rms = {};
};

struct Calibration {
  std::string name;
  /// Paths with their values as YAML. Applied in order, they turn each run's scenario into the fitted one.
  std::vector<std::pair<std::string, std::string>> set;
  std::vector<FittedValue> values;
  std::vector<std::vector<double>> correlations;
  std::vector<ScoredRun> runs;
  double rms = 0;  ///< the mean over the runs of the fit
  std::optional<double> check_rms;
  std::size_t trials = 0;
  std::string construction;
  Document scenario;  ///< of the first run, fitted
  std::vector<std::string> warnings;
  std::vector<Finding> findings = {};  ///< the warnings, with their quantities
};

/// Fits the values that a calibration file names to its measured runs. Throws `InputError` for a bad file or run.
[[nodiscard]] Calibration calibrate(const Document& document, const CalibrationOptions& options = {});
[[nodiscard]] Calibration calibrate(const Document& document, const CalibrationOptions& options, SeriesCache& cache);

/// The runs' files, and all that they read.
[[nodiscard]] std::vector<std::string> calibration_inputs(const Document& document, SeriesCache& cache);

}  // namespace thermocline
