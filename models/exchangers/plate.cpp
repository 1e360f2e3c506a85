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

double PlateExchanger::film(double slowness) const { return exponent == 0 ? 1 : std::pow(slowness, exponent); }

double PlateExchanger::ua_at(double primary_rate, double secondary_rate) const {
  return 2 * ua / (film(primary_reference / primary_rate) + film(secondary_reference / secondary_rate));
}

double PlateExchanger::conductance(double primary_rate, double secondary_rate) const {
  return counterflow_conductance(ua_at(primary_rate, secondary_rate), primary_rate, secondary_rate);
}

double PlateExchanger::primary_rate_for(double wanted, double secondary_rate, double highest) const {
  if (wanted <= 0) return 0;
  // Resistances add, so the search is nearly linear in the rate's reciprocal. The rate is never below the conductance.
  const double secondary_film = film(secondary_reference / secondary_rate);
  const auto excess = [&](double per_rate) {
    const double ua_here = 2 * ua / (film(primary_reference * per_rate) + secondary_film);
    return wanted / counterflow_conductance(ua_here, 1 / per_rate, secondary_rate) - 1;
  };
  return 1 / clamped_root(excess, 1 / highest, 1 / std::min(wanted, highest), 1e-7);
}

}  // namespace thermocline
