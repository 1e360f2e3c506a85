#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "engine/simulation/run/bill.hpp"
#include "engine/simulation/run/result.hpp"
#include "models/controls/control_memory.hpp"

namespace thermocline {

/// What one heater has done so far.
struct HeaterTally {
  bool running = false;
  bool locked_out = false;
  std::size_t starts = 0;
  double started_at = 0;
  double noted_at = 0;
  double on_time = 0;
  double longest_run = 0;
  double locked_time = 0;
  double peak_rate = 0;                  ///< of network water, W/K
  std::vector<double> cycle_peaks = {};  ///< each place's highest temperature in the present disinfection
  double least_reached = infinity;       ///< the share of the water, in the cycles that are over
  PeakTally peaks = {};

  void end_run(double time) {
    on_time += time - started_at;
    longest_run = std::max(longest_run, time - started_at);
  }
  bool operator==(const HeaterTally&) const = default;
};

/// What the taps have seen so far.
struct TapTally {
  Worst worst{0, infinity, 0};
  double min_supply = infinity;
  double volume = 0;
  bool is_cold = false;
  double first_cold = infinity;
  double last_cold = -infinity;
  double cold_time = 0;
  double cold_volume = 0;
  std::size_t cold_days = 0;
  std::size_t cold_events = 0;

  bool operator==(const TapTally&) const = default;
};

/// What the water remembers for the hygiene checks, by its place in the state. Where a list is empty, it starts afresh.
struct WaterHistory {
  std::vector<double> growth = {};
  std::vector<double> since_hot = {};  ///< s
  double pump_off = 0;                 ///< so far today, s

  bool operator==(const WaterHistory&) const = default;
};

/// What the hygiene checks have seen so far.
struct HygieneTally {
  struct Extreme {
    double excess = -infinity;  ///< over the limit, on the bad side
    double time = 0;

    bool operator==(const Extreme&) const = default;
  };

  std::vector<Extreme> worst = {};
  std::size_t breaches = 0;  ///< moments at which some limit was broken
  double first_breach = infinity;
  double time_in_growth_range = 0;
  double peak_growth = 0;
  double outlet_growth = 0;

  bool operator==(const HygieneTally&) const = default;
};

/// What a run has counted, apart from its meters.
struct RunTally {
  double began_at = 0;
  double first_content = 0;  ///< the heat in store then, above 0 °C, J
  double hottest = 0;
  double coldest_return = infinity;
  std::size_t steps = 0;

  bool operator==(const RunTally&) const = default;
};

/// The whole of a paused run, as a plain value. The place in every input, random draws included, follows from `time`.
struct RunState {
  double time = 0;
  std::vector<double> temperatures;  ///< of the nodes, from the bottom up, tank after tank
  std::vector<ControlMemory> controls;
  WaterHistory history = {};

  // The record of the run so far. Where `meters` is empty, a run that resumes starts a new one.
  std::vector<double> meters = {};
  std::vector<HeaterTally> heaters = {};
  TapTally taps = {};
  HygieneTally hygiene = {};
  RunTally tally = {};

  /// The temperatures of the walls and coils beside the nodes. If empty, they start as warm as their water.
  std::vector<double> metal = {};

  /// The same water and controls at another time, with nothing counted yet: the start that a warm-up leaves.
  [[nodiscard]] RunState as_start_at(double new_time) const;

  /// Of all the heaters.
  [[nodiscard]] std::size_t starts() const;
  /// Whether a tap has been cold, or a hygiene limit broken, since an earlier state of the same run.
  [[nodiscard]] bool has_failed_since(const RunState& earlier) const {
    return taps.cold_volume > earlier.taps.cold_volume || taps.cold_events > earlier.taps.cold_events ||
           hygiene.breaches > earlier.hygiene.breaches;
  }

  /// Text that keeps every bit, on any machine.
  [[nodiscard]] std::string save() const;
  /// Throws `InputError` for text that `save` has not written.
  [[nodiscard]] static RunState load(std::string_view text);

  bool operator==(const RunState&) const = default;
};

}  // namespace thermocline
