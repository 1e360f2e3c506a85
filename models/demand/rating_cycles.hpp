#pragma once

#include <string_view>
#include <vector>

#include "models/demand/demand.hpp"

namespace thermocline {

/// A load profile of Regulation (EU) 814/2013, annex III, table 1.
struct EuCycle {
  struct Row {
    int clock;           ///< hhmm
    double energy;       ///< kWh
    double flow;         ///< l/min
    double temperature;  ///< the peak temperature where the table gives one, otherwise the useful one
  };
  std::string_view name;
  std::vector<Row> rows;

  /// Each draw runs at its flow and temperature until it has taken its energy from water at 10 °C.
  [[nodiscard]] std::vector<Draw> draws(double heat_capacity) const;
};

/// A draw pattern of the US rating test: 10 CFR 430, subpart B, appendix E.
struct UsPattern {
  struct Row {
    int clock;      ///< hhmm from the start of the test
    double volume;  ///< US gallons
    double flow;    ///< US gallons a minute
  };
  std::string_view name;
  std::vector<Row> rows;

  /// The draws come straight from the tank.
  [[nodiscard]] std::vector<Draw> draws() const;
};

[[nodiscard]] const std::vector<EuCycle>& eu_cycles();
[[nodiscard]] const std::vector<UsPattern>& us_patterns();

}  // namespace thermocline
