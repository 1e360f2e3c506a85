#pragma once

#include "engine/questions/margin/long_run.hpp"
#include "engine/questions/margin/risk_curve.hpp"

namespace thermocline {

/// A cold day, kept so that it can be tried again in another plant.
struct ColdDay {
  Signal draws;
  RunState morning;
};

struct SampledDays {
  RiskSample risk{};
  std::optional<ColdDay> first_cold_day;
  double work = 0;  ///< steps times nodes, roughly in proportion to the time taken
};

/// Counts the cold days in a year or more of random draws. Any number of threads may use it.
///
/// Most days are far too light to go cold. They are ranked by the heat that a plain bucket would lack, and the lighter
/// a day, the less often it is simulated, and the more days it then stands for. A poor ranking adds scatter, which
/// is measured, but no bias. Each simulated day follows the day before it, and any others until the bucket was full.
class DaySampler {
 public:
  /// `power` is what the heaters can give on average.
  DaySampler(const LongRun& long_run, double power) : long_run_(&long_run), power_(power) {}

  /// Each `number` from 1 on gives other days. The `heavy_share` of them is simulated without fail. The count ends
  /// early once it passes the share `enough` of all the days.
  [[nodiscard]] SampledDays sample(double value, std::uint64_t number, double heavy_share,
                                   double enough = infinity) const;

 private:
  const LongRun* long_run_;
  double power_;
};

}  // namespace thermocline
