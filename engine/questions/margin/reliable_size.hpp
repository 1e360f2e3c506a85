#pragma once

#include "engine/questions/margin/long_run.hpp"

namespace thermocline {

inline constexpr double highest_reliability = 0.9999;

struct ReliableSizes {
  std::vector<ReliableSize> sizes;  ///< on the scenario's own grid and on `fast`, each with its 95 % interval
  std::size_t days = 0;             ///< that were drawn
  // How much more the same cold days need on twice the nodes, and on CVODE; 1 if they need no more.
  double grid_factor = 1;
  double solver_factor = 1;
};

/// The sizes that hold on a share of all days under random draws: for `reliability`, from as many days as a tight
/// range takes, and more roughly for 95, 99 and 99.9 %. The scenario's seed picks the days; the threads do not.
[[nodiscard]] ReliableSizes find_reliable_sizes(const LongRun& long_run, double reliability, double power,
                                                bool consults_cvode);

/// One of those sizes to some per cent, from a guess. Nothing if none gets there.
[[nodiscard]] std::optional<double> roughly_reliable_size(const LongRun& long_run, double reliability, double power,
                                                          double guess);

/// Whether a year of draws shows, beyond chance, that one value falls far short of the reliability.
[[nodiscard]] bool is_plainly_unreliable(const LongRun& long_run, double value, double reliability, double power);

}  // namespace thermocline
