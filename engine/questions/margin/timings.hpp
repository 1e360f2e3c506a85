#pragma once

#include <span>

#include "engine/questions/margin/known_days.hpp"

namespace thermocline {

/// Other timings of the thermostats than the one that a plant falls into by itself.
///
/// A timing is made by letting the thermostats call for heat early, once, at some moment before a hard spell, and by
/// moving their cut-out a little. An early call only adds heat, so what fails after it fails by timing.
class Timings {
 public:
  /// `days` has surveyed a size near those to be tried. Both must outlive it.
  Timings(const Family& family, const KnownDays& days, Tolerated tolerated)
      : family_(&family), days_(&days), tolerated_(tolerated) {}

  /// From a rung that holds, up to one above which no timing was seen to fail.
  [[nodiscard]] Cleared clear(Rung from, std::span<const Comb> combs, int doublings = 0) const;
  /// Each rung has timings of its own, so that neighbours together try far more than any one could.
  [[nodiscard]] bool hold(Rung rung, Fidelity fidelity, int calls) const;

 private:
  const Family* family_;
  const KnownDays* days_;
  Tolerated tolerated_;
};

}  // namespace thermocline
