#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "engine/run/result.hpp"
#include "engine/scenario/read_scenario.hpp"

namespace thermocline {

struct MarginOptions {
  /// A value of which more is better. Each trial is the scenario with just that value set.
  std::string vary = "tank.volume";
  Solver solver = Solver::fast;
  /// Has CVODE check both sides of what `fast` found, and move the answer if it disagrees.
  bool confirm = true;
  /// Repeats the search this many times, each with twice the nodes.
  std::size_t refinements = 0;
  /// Called during each trial with its number. It may throw to end the search.
  std::function<void(std::size_t)> progress = {};
};

struct Trial {
  double value;
  bool holds;
  Solver solver;
};

struct GridResult {
  std::size_t nodes;
  std::optional<double> required;
};

/// All values are in SI.
struct MarginResult {
  std::string name;
  std::string vary;
  Dimension dimension = Dimension::volume;
  double given = 0;
  bool holds = false;  ///< at the given value
  /// The smallest value that holds, and above which no trial failed but `also_fails_at`. Absent if none from the given
  /// value upwards holds; zero if all below it do.
  std::optional<double> required;
  std::optional<double> fails_at;       ///< within 0.1 % below `required`
  std::optional<double> also_holds_at;  ///< a value that holds below one that fails
  std::optional<double> also_fails_at;  ///< one that fails well above `required`
  bool confirmed = false;               ///< by CVODE
  std::string reason;                   ///< why no value holds, or all do
  std::vector<GridResult> grids;
  std::optional<double> grid_error;  ///< `required` less its estimate for infinitely many nodes
  std::vector<Trial> trials;
  std::vector<std::string> warnings;

  [[nodiscard]] bool is_monotonic() const { return !also_holds_at && !also_fails_at; }

  /// By what share the given value exceeds the required one.
  [[nodiscard]] std::optional<double> margin() const {
    return required > 0 ? std::optional(given / *required - 1) : std::nullopt;
  }
};

/// A result's warnings, without those that its scenario has anyway.
[[nodiscard]] std::vector<std::string> search_warnings(const MarginResult& margin, const Scenario& scenario);

/// The value at a path, with its dimension. Throws `InputError` if a search cannot vary it.
[[nodiscard]] const Node& varied_value(const ResolvedScenario& resolved, const std::string& path);

/// Throws `InputError` for a bad scenario or path, and `SolverError` if a trial fails to integrate.
[[nodiscard]] MarginResult find_margin(const Document& document, const MarginOptions& options = {});
[[nodiscard]] MarginResult find_margin(const Document& document, const MarginOptions& options, SeriesCache& cache);

}  // namespace thermocline
