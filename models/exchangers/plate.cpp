#include "models/exchangers/plate.hpp"

#include <algorithm>
#include <cmath>

#include "models/numerics/root.hpp"

namespace thermocline {

double counterflow_conductance(double ua, double hot_rate, double cold_rate) {
  const double small = std::min(hot_rate, cold_rate);
  if (small <= 0) return 0;
  const double ratio = small / std::max(hot_rate, cold_rate);
  const double ntu = ua / small;
  // (1 − e^(−NTU (1 − r))) / (1 − r) tends to NTU, so equal rates need no formula of their own.
  const double reach = ratio < 1 ? -std::expm1(-ntu * (1 - ratio)) / (1 - ratio) : ntu;
  return small * reach / (1 + ratio * reach);
}

PlateExchanger PlateExchanger::from_rating(const PlateRating& rating, double exponent) {
  const double hot_end = rating.primary_in - rating.secondary_out;
  const double cold_end = rating.primary_out - rating.secondary_in;
  const double log_mean =
      std::abs(hot_end - cold_end) < 1e-6 ? hot_end : (hot_end - cold_end) / std::log(hot_end / cold_end);
  return {.ua = rating.heat / log_mean,
          .primary_reference = rating.heat / (rating.primary_in - rating.primary_out),
          .secondary_reference = rating.heat / (rating.secondary_out - rating.secondary_in),
          .exponent = exponent};
}

double PlateExchanger::ua_at(double primary_rate, double secondary_rate) const {
  if (exponent == 0) return ua;
  return 2 * ua /
         (std::pow(primary_reference / primary_rate, exponent) +
          std::pow(secondary_reference / secondary_rate, exponent));
}

double PlateExchanger::conductance(double primary_rate, double secondary_rate) const {
  return counterflow_conductance(ua_at(primary_rate, secondary_rate), primary_rate, secondary_rate);
}

double PlateExchanger::primary_rate_for(double wanted, double secondary_rate, double highest) const {
  if (wanted <= 0) return 0;
  const auto excess = [&](double rate) { return conductance(rate, secondary_rate) / wanted - 1; };
  // The conductance never exceeds the rate, so the answer is at least `wanted`.
  return clamped_root(excess, std::min(wanted, highest), highest, 1e-9);
}

}  // namespace thermocline
