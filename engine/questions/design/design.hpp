#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "engine/questions/compare/designs.hpp"
#include "engine/questions/margin/margin.hpp"
#include "models/finding.hpp"

namespace thermocline {

struct DesignOptions {
  std::vector<std::string> overrides = {};  ///< `PATH=VALUE`, for the scenario or for `life` and `discount`
  std::size_t threads = 1;                  ///< no result depends on it
  /// Called with what is being done, from any thread but never from two at once. It may throw to end the search.
  std::function<void(const std::string&)> progress = {};
};

/// One value for every choice. Money is in the file's own currency.
struct Selection {
  std::vector<std::pair<std::string, std::string>> values;  ///< each path with its value, as `--set` takes them
  double price = 0;
  std::optional<double> yearly_cost;  ///< by the tariffs, if the design has a life
  double cost = 0;                    ///< the price, and the present value of all the years
  std::optional<double> volume;       ///< of all tanks, m³
  std::optional<double> power;        ///< of the heater that is chosen, or else of the first, W
};

struct DesignResult {
  std::string name;
  std::optional<Selection> best;
  std::optional<MarginResult> margin;  ///< that confirms it
  std::vector<Selection> runners_up;   ///< confirmed in the same way
  /// The least power that holds at each volume, by rising volume. These are estimates, to some per cent.
  std::vector<Selection> front;
  std::vector<Design> rules;  ///< what the closed-form rules give for this plant
  std::string reason;         ///< why nothing holds
  std::size_t combinations = 0;
  std::vector<std::string> warnings;
  std::vector<Finding> findings = {};  ///< the warnings, with their quantities
  Finding why = {};                    ///< the reason, with its quantities
};

/// The choice of least cost for which `margin` would say HOLDS. Throws `InputError` for a bad file.
[[nodiscard]] DesignResult find_design(const Document& document, const DesignOptions& options = {});
[[nodiscard]] DesignResult find_design(const Document& document, const DesignOptions& options, SeriesCache& cache);

/// Every file that the design reads, but for its own.
[[nodiscard]] std::vector<std::string> design_inputs(const Document& document, const DesignOptions& options,
                                                     SeriesCache& cache);

}  // namespace thermocline
