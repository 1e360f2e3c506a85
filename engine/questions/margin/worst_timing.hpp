#pragma once

#include "engine/questions/margin/long_run.hpp"

namespace thermocline {

/// The threshold under a repeating or measured demand, as each doubt is added in turn.
struct TimedThresholds {
  Rung settled;  ///< once the start is forgotten, with the timing that the plant falls into by itself
  Rung timed;    ///< under the worst timing found
  Rung on_finer_grid;
  Rung with_cvode;
  std::optional<Rung> fails_above;  ///< from which on nothing lasts again
};

/// A timing is made by letting the thermostats call for heat early, once, at some moment before a hard day, and by
/// moving their cut-out up to half a kelvin. An early call only adds heat, so what fails after it fails by timing.
[[nodiscard]] TimedThresholds under_worst_timing(const LongRun& long_run, Rung guess, double reliability,
                                                 bool consults_cvode);

/// The same to a per cent or two, on `fast` and this grid alone.
[[nodiscard]] Rung roughly_under_worst_timing(const LongRun& long_run, Rung guess, double reliability);

/// Whether one value lasts once the start is forgotten, with the timing that the plant falls into by itself.
[[nodiscard]] bool lasts(const LongRun& long_run, double value, double reliability);

}  // namespace thermocline
