#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "models/sources/conversion.hpp"

namespace thermocline {

/// The COP of a reversible heat pump. The lift counts as 5 K at least, which any real cycle needs.
[[nodiscard]] double carnot_cop(double source, double sink);

struct ConstantCop {
  double cop = 3;
};

struct TemperaturePair {
  double source;
  double sink;
};

/// A fixed fraction of the Carnot COP.
struct CarnotFraction {
  /// No machine does better.
  static constexpr double best = 0.9;

  double fraction = 0.45;
  /// Where the capacity is stated. With it, the compressor's power stays constant; without it, the capacity does.
  std::optional<TemperaturePair> rated_at;
};

/// A datasheet's table, read bilinearly and never extrapolated.
struct PerformanceMap {
  std::vector<double> source;    ///< rising
  std::vector<double> sink;      ///< rising
  std::vector<double> capacity;  ///< a row for each source temperature
  std::vector<double> cop;
  bool locks_out = false;  ///< stops when the source is off the table; otherwise the nearest edge holds
  /// For each source temperature, the hottest water that it can make. Empty if the table has no such limit.
  std::vector<double> highest_sink = {};
};

/// A heat pump that modulates without loss. Its sink is the water that leaves the condenser.
struct HeatPump : BasicConversion {
  static constexpr bool has_cop = true;

  std::variant<ConstantCop, CarnotFraction, PerformanceMap> performance;

  [[nodiscard]] bool is_available(const Conditions& now) const;
  [[nodiscard]] double highest_supply(const Conditions& now) const;
  [[nodiscard]] bool follows_sink() const;
  [[nodiscard]] double highest_capacity() const;
  [[nodiscard]] double capacity(const Conditions& now, double sink) const;
  [[nodiscard]] double cop(double source, double sink) const;
  [[nodiscard]] bool is_outside_map(double source, double sink) const;
  [[nodiscard]] Consumption consumption(const Conditions& now, const Duty& duty) const;
};

}  // namespace thermocline
