#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "engine/input/readers/read_scenario.hpp"
#include "engine/simulation/run/result.hpp"
#include "models/finding.hpp"

namespace thermocline {

/// As `vary`: the volumes, powers, flows and exchangers all together, with 1 as given.
inline constexpr std::string_view whole_plant = "plant";

/// How far a search has got.
struct SearchProgress {
  enum class Stage { required, recommended, check, variants };
  /// The best that is known so far.
  struct Bracket {
    std::optional<double> fails_at = {};
    std::optional<double> holds_at = {};
  };

  Stage stage = Stage::required;
  double share = 0;  ///< of the work, roughly
  Dimension dimension = Dimension::volume;
  Bracket required = {};
  Bracket recommended = {};
};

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
  /// Finds the size to build as well, which takes far more trials.
  bool recommend = false;
  /// No result depends on it. With more than one, `progress` is called from any of them, though never from two at once.
  std::size_t threads = 1;
  /// With `recommend`: for ideal tanks, also finds roughly what ordinary ones would need.
  bool also_ordinary = false;
  /// For a plant with collectors, also searches with no sun.
  bool also_without_sun = false;
  /// Called as `progress` is.
  std::function<void(const SearchProgress&)> report = {};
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

/// How a demand is judged.
enum class DemandKind { event, repeating, measured, random };

/// One step on the way from the required size to the recommended one.
struct Allowance {
  enum class Kind { start, thermostat_timing, demand_sample, grid, solver };

  std::string cause;  ///< the kind, in words
  double amount;
  Kind kind = Kind::start;
};

/// A size with what is known of its uncertainty.
struct SizeRange {
  double value;
  double low;
  double high;
};

struct ReliableSize {
  double reliability;             ///< the share of days that hold
  std::optional<SizeRange> size;  ///< absent if none gets there
};

/// What sets a size.
enum class Limit { taps, hygiene };

/// The one verdict on a given size, which every command reads.
enum class Outcome {
  holds,
  too_small,  ///< the recommended size is larger
  fails,      ///< in this run or in the long run, whatever is recommended
  no_size,    ///< none lasts
};

[[nodiscard]] constexpr std::string_view name_of(Limit limit) { return limit == Limit::taps ? "taps" : "hygiene"; }
[[nodiscard]] constexpr std::string_view name_of(Outcome outcome) {
  return std::array{"holds", "too small", "fails", "no size"}.at(static_cast<std::size_t>(outcome));
}

/// The size to build.
struct Recommendation {
  DemandKind demand = DemandKind::event;
  double reliability = 1;
  std::optional<SizeRange> size;  ///< absent if no size lasts; zero if any does
  std::string basis;              ///< what it holds against, in a line
  std::vector<Allowance> allowances;
  std::vector<ReliableSize> by_reliability;  ///< only for random demand
  std::size_t sampled_days = 0;              ///< the same
  std::optional<double> missing_heat;        ///< by which the sources fall short in the long run, W
  bool fails_as_given = false;               ///< in the long run, although the given value is the larger
  Limit limited_by = Limit::taps;
  std::optional<double> for_the_taps = {};  ///< roughly what they alone need, where something else limits the size
  /// What 8 of 10 such buildings need, or 8 of 10 years that a record leaves open. The upper end may be infinite.
  std::optional<std::pair<double, double>> demand_range = {};
  std::optional<std::array<double, 12>> cold_share_by_month = {};  ///< where some days may be cold
  bool by_month = false;                                           ///< the reliability holds in the worst month
  /// Each varied path with its value at the recommended size, as `--set` takes them.
  std::vector<std::pair<std::string, std::string>> values = {};
  std::optional<double> power = {};  ///< the most that the sources then give, where a plain number is varied
};

/// What a plant with collectors needs if the sun never shines. Each is absent where no size holds.
struct SunlessSizes {
  std::optional<double> required;
  std::optional<double> recommended;  ///< also absent if none was asked for
};

/// All values are in SI.
struct MarginResult {
  std::string name;
  std::string vary;
  Dimension dimension = Dimension::volume;
  double given = 0;
  bool holds = false;  ///< at the given value; never, if a recommendation finds that the sources cannot keep up
  /// The smallest value that holds in this very run, and above which no trial failed but `also_fails_at`. Absent if
  /// none holds; zero if all do.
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
  std::optional<Recommendation> recommendation;  ///< if it was asked for
  std::string construction = {};                 ///< as `Scenario::construction`
  /// With `also_ordinary` and an ideal tank: about the size to build for an ordinary one; infinite if none lasts.
  std::optional<double> if_ordinary = {};
  std::optional<SunlessSizes> without_sun = {};
  std::vector<Finding> findings = {};  ///< the warnings, with their quantities
  Finding why = {};                    ///< the reason, with its quantities
  AssumedDemand demand = {};

  [[nodiscard]] std::optional<double> recommended() const {
    return recommendation && recommendation->size ? std::optional(recommendation->size->value) : std::nullopt;
  }
  /// By what share the given value exceeds the recommended one.
  [[nodiscard]] std::optional<double> recommended_margin() const {
    return recommended() > 0 ? std::optional(given / *recommended() - 1) : std::nullopt;
  }
  /// By the recommendation, or else in this run.
  [[nodiscard]] Outcome verdict() const {
    if (!recommendation) return holds ? Outcome::holds : Outcome::fails;
    if (!recommended()) return Outcome::no_size;
    if (given < *recommended() * (1 - 1e-9)) return Outcome::too_small;
    return recommendation->fails_as_given || (!holds && recommendation->reliability == 1) ? Outcome::fails
                                                                                          : Outcome::holds;
  }
  [[nodiscard]] bool is_enough() const { return verdict() == Outcome::holds; }

  [[nodiscard]] bool is_monotonic() const { return !also_holds_at && !also_fails_at; }

  /// By what share the given value exceeds the required one.
  [[nodiscard]] std::optional<double> margin() const {
    return required > 0 ? std::optional(given / *required - 1) : std::nullopt;
  }
};

/// A result's warnings, without those that its scenario has anyway.
[[nodiscard]] std::vector<Finding> search_findings(const MarginResult& margin, const Scenario& scenario);
[[nodiscard]] std::vector<std::string> search_warnings(const MarginResult& margin, const Scenario& scenario);

/// The path itself, but `tanks.*.volume` for `tank.volume` in a plant that has a list of tanks.
[[nodiscard]] std::string path_to_vary(const Document& document, const std::string& path);

/// The value at a path, with its dimension. Throws `InputError` if a search cannot vary it.
[[nodiscard]] const Node& varied_value(const ResolvedScenario& resolved, const std::string& path);

/// Throws `InputError` for a bad scenario or path, and `SolverError` if a trial fails to integrate.
[[nodiscard]] MarginResult find_margin(const Document& document, const MarginOptions& options = {});
[[nodiscard]] MarginResult find_margin(const Document& document, const MarginOptions& asked, SeriesCache& cache);

}  // namespace thermocline
