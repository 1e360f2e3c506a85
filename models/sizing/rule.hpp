#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "models/dimension.hpp"
#include "models/finding.hpp"
#include "models/signal.hpp"

namespace thermocline {

/// The water of the rules that state none: 1 kg/l and 4,187 J/(kg K), in J/(m³ K).
inline constexpr double rule_heat_capacity = 4.187e6;

/// One input of a rule.
struct Parameter {
  enum class Kind { quantity, word, demand, charging, text };
  static constexpr std::string_view required = "required";

  std::string_view name;
  Dimension dimension = Dimension::number;
  std::string_view fallback;  ///< as a user would write it; empty if the rule can do without, or `required`
  std::string_view help;
  Range range = range::positive;
  Kind kind = Kind::quantity;
  std::vector<std::string> words = {};

  [[nodiscard]] static Parameter temperature(std::string_view name, std::string_view fallback, std::string_view help) {
    return {name, Dimension::temperature, fallback, help, range::water};
  }
  [[nodiscard]] static Parameter word(std::string_view name, std::string_view fallback, std::string_view help,
                                      std::vector<std::string> words) {
    return {name, Dimension::number, fallback, help, {}, Kind::word, std::move(words)};
  }
  [[nodiscard]] static Parameter cold() { return temperature("cold", "10 °C", "cold water"); }
};

/// A time of day during which a source charges, with its part of the day's heat.
struct ChargingPeriod {
  double start;
  double duration;
  double weight;
};

/// A rule cannot work with what it was given. `what()` continues a sentence that starts with the parameter's name.
class RuleError : public std::runtime_error {
 public:
  RuleError(std::string name, const std::string& problem, bool missing = false)
      : std::runtime_error(problem), parameter(std::move(name)), is_missing(missing) {}

  std::string parameter;
  bool is_missing;
};

/// The values of a rule's parameters, in SI.
struct Arguments {
  std::map<std::string, double, std::less<>> numbers;
  std::map<std::string, std::string, std::less<>> words;
  std::vector<Step> demand;  ///< the heat drawn, W
  double demand_duration = 0;
  bool demand_repeats = false;
  std::vector<ChargingPeriod> charging;
  /// The numbers and words that the rule has asked for, so that an input without effect can be reported.
  mutable std::set<std::string, std::less<>> used;

  [[nodiscard]] bool has(std::string_view name) const { return numbers.contains(name) || words.contains(name); }
  /// Throws `RuleError` if it was not given. `alternative` names what would do instead.
  [[nodiscard]] double get(std::string_view name, std::string_view alternative = {}) const;
  [[nodiscard]] double get_or(std::string_view name, double fallback) const { return has(name) ? get(name) : fallback; }
  [[nodiscard]] std::string_view word(std::string_view name) const;
  /// One temperature less another. Throws `RuleError` unless that is above zero.
  [[nodiscard]] double rise(std::string_view from, std::string_view to) const;
};

/// One line of a rule's working.
struct WorkingStep {
  std::string name;
  std::string formula;
  double value;
  Dimension dimension;
};

/// A second tank, whose own element covers the circulation's loss.
struct LoopTank {
  bool is_in_series;  ///< after the store, as a swing tank; otherwise beside it
  double volume;
  double power;
  double on_below;
  double off_above;
};

/// What a rule gives.
struct Sizing {
  std::string rule;
  std::optional<double> volume;
  std::optional<double> power;  ///< as the rule states it
  std::optional<double> heat;   ///< the part of that power which reaches the water, where they differ
  std::vector<WorkingStep> steps;
  std::vector<std::string> warnings;
  std::optional<LoopTank> loop_tank = {};
  std::vector<Finding> findings = {};  ///< the warnings, with their quantities
  bool is_outside_range = false;       ///< that its source states

  void warn_of_range(const Finding& warning);

  /// Adds a line to the working, and returns its value.
  double step(std::string name, std::string formula, double value, Dimension dimension);
  [[nodiscard]] std::optional<double> heat_to_water() const { return heat ? heat : power; }
  /// The value of a line of the working. Throws `std::out_of_range` if there is none.
  [[nodiscard]] double value_of(std::string_view name) const;
};

/// What `compare` needs to know of a rule, beyond its parameters.
struct RuleTraits {
  enum class Power { sets_its_own, takes_the_plants, takes_it_with_priority };

  /// It was made for blocks of flats. A rule that counts `flats`, and takes no `building`, need not say so.
  bool is_for_flats = false;
  Power power = Power::sets_its_own;
  /// Its `tap` is the temperature that the plant supplies, and not one of its own.
  bool takes_supply_as_tap = false;
  /// It balances minute by minute, so a loss that grows with each draw is part of that draw, and its `loss` a power.
  bool balances_by_minute = false;
  /// Its `daily_volume` is the demand's own for each flat, at `tap`, and its `loss` the pipes' as a power.
  bool takes_the_mean_day = false;
};

struct Rule {
  enum class Sizes { store, exchanger, demand };

  std::string_view name;
  Sizes sizes;
  std::string_view summary;
  std::string_view source;
  std::vector<Parameter> parameters;
  void (*apply)(const Arguments& given, Sizing& result);
  bool is_for_one_dwelling = false;
  RuleTraits traits = {};
};

/// Every rule. `rules.cpp` is the one place where a new rule is registered.
[[nodiscard]] const std::vector<Rule>& rules();

}  // namespace thermocline
