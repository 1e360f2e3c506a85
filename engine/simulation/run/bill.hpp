#pragma once

#include <utility>

#include "engine/simulation/run/result.hpp"
#include "models/tariff.hpp"

namespace thermocline {

/// A meter of the highest mean input in each billing period.
struct PeakTally {
  double window_mark = -1;  ///< negative before the first reading
  double period_mark = -1;
  double input_before = 0;  ///< by the start of the window, J
  double period_start = 0;
  double peak = 0;        ///< in the present period, W
  double past_peaks = 0;  ///< each times the length of its period

  /// Whenever a mark may have changed. `input` is all so far.
  void read(double time, double input, std::pair<double, double> marks, double window);
  bool operator==(const PeakTally&) const = default;
};

/// For a run that has come to `time` and lasted `duration`. `priced_input` is the meter's.
[[nodiscard]] Bill bill_of(const Tariff& tariff, const HeaterResult& heater, double priced_input, PeakTally peaks,
                           double time, double duration);

}  // namespace thermocline
