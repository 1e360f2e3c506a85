#pragma once

#include "engine/simulation/run/run.hpp"

namespace thermocline {

/// A plant alone in a test room, as its heaters leave it when they cut out.
struct TestBench {
  struct Room {
    double cold_water;
    double air;
    std::optional<double> setpoint = {};  ///< to which the hottest thermostat is turned, and the others with it
  };

  /// With `keeps_start`, heating begins from the scenario's own start.
  TestBench(Scenario scenario, const Room& room, bool keeps_start, RunOptions run_options);

  /// The plant with a demand. A draw with no temperature comes straight from the store.
  [[nodiscard]] Scenario drawing(Demand demand) const;
  [[nodiscard]] Scenario drawing(double flow) const { return drawing({{{flow, false, std::nullopt}}, units::day}); }

  Scenario plant;
  RunOptions options;
  RunState charged;
  bool has_cut_out = true;  ///< otherwise it was heated for three days
};

/// By 10 CFR 430, subpart B, appendix E. Nothing if the outlet stays hot through the whole hour.
[[nodiscard]] std::optional<double> first_hour_rating(const TestBench& bench);

}  // namespace thermocline
