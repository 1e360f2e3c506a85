#pragma once

#include "engine/questions/margin/margin.hpp"

namespace thermocline {

/// Initialise it by name.
struct CurveOptions {
  /// Of the heater that `compare` sizes, W. If none is given, they run from just above the mean load to no store at
  /// all.
  std::vector<double> powers = {};
  /// Its `vary`, `recommend` and `refinements` are not used.
  MarginOptions search = {};
};

/// The store that one power needs. All values are in SI.
struct SizingPoint {
  double power = 0;
  SizeRange volume = {};  ///< at the scenario's reliability; zero for an ideal heater with no store
  std::vector<ReliableSize> by_reliability = {};  ///< only for random demand, and rougher
  std::optional<std::pair<double, double>> demand_range = {};
  double ideal = 0;  ///< what a store with no mixing, loss or thermostat needs for the hourly means
};

/// A rule's design, or a given one, against the curve.
struct PlacedDesign {
  std::string name;
  double power = 0;
  double volume = 0;  ///< zero for an exchanger without a store
  /// By what share store and power together exceed the curve. Absent if its points do not reach that far.
  std::optional<double> margin = {};
  bool is_outside_range = false;
};

struct SizingCurve {
  std::string name;
  std::vector<SizingPoint> points = {};  ///< by rising power
  std::vector<PlacedDesign> rules = {};
  PlacedDesign given = {};
  double mean_load = 0;  ///< of the taps and the pipes, W
  double reliability = 1;
  std::string construction = {};
  AssumedDemand demand = {};
  std::vector<std::string> warnings = {};
  std::vector<Finding> findings = {};  ///< the warnings, with their quantities

  /// Of any design, as in `PlacedDesign`.
  [[nodiscard]] std::optional<double> margin_of(double power, double volume) const;
};

/// The heater's flows and exchanger follow its power. Throws as `find_margin` does.
[[nodiscard]] SizingCurve sizing_curve(const Document& document, const CurveOptions& options = {});

}  // namespace thermocline
