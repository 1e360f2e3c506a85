#pragma once

namespace thermocline {

/// The effectiveness of a counter-flow exchanger times the smaller rate: heat for each kelvin between the two inlets.
[[nodiscard]] double counterflow_conductance(double ua, double hot_rate, double cold_rate);

/// A datasheet point with all four temperatures.
struct PlateRating {
  double heat;
  double primary_in;
  double primary_out;
  double secondary_in;
  double secondary_out;
};

/// A counter-flow plate exchanger. At the reference rates the two films share its resistance equally,
/// and each film's coefficient follows its own flow to the power `exponent`.
struct PlateExchanger {
  double ua = 0;
  double primary_reference = 1;    ///< W/K
  double secondary_reference = 1;  ///< W/K
  double exponent = 0;

  /// Turbulent flow between chevron plates.
  static constexpr double usual_exponent = 0.7;

  [[nodiscard]] static PlateExchanger from_rating(const PlateRating& rating, double exponent = usual_exponent);

  /// A film's resistance against its rated one, at the reference rate over the actual one.
  [[nodiscard]] double film(double slowness) const;
  [[nodiscard]] double ua_at(double primary_rate, double secondary_rate) const;
  [[nodiscard]] double conductance(double primary_rate, double secondary_rate) const;
  /// The primary rate, up to `highest`, at which the exchanger has the `wanted` conductance.
  [[nodiscard]] double primary_rate_for(double wanted, double secondary_rate, double highest) const;
};

}  // namespace thermocline
