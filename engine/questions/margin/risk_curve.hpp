#pragma once

#include <vector>

/// The share of cold days against the size, from samples at scattered sizes.
namespace thermocline {

struct RiskSample {
  double log_size;
  double days;
  double cold_days;  ///< each counted with the days that it stands for
  double variance;   ///< of that count, if cold days came one by one
};

/// Where the share of cold days passes a level.
struct Crossing {
  double log_size;
  double slope;  ///< of the share's logarithm
  double error;  ///< the standard error of `log_size`
};

/// Fits a straight line to the share's logarithm by Poisson regression, on the samples near the crossing, starting from
/// a guess. The error grows with the samples' scatter, as cold days may come in spells.
[[nodiscard]] Crossing find_crossing(const std::vector<RiskSample>& samples, double share, Crossing guess);

}  // namespace thermocline
