#pragma once

#include <memory>
#include <optional>
#include <span>

#include "models/delivery/circulation.hpp"
#include "models/delivery/delivery.hpp"
#include "models/routes/route.hpp"

namespace thermocline {

/// The drinking water that is to be warmed: what the taps take, and what the circulation brings back. Rates in W/K.
struct Passing {
  double tap_rate = 0;
  double cold = 0;
  double loop_rate = 0;
  double back = 0;

  [[nodiscard]] double rate() const { return tap_rate + loop_rate; }
  /// Of the two together.
  [[nodiscard]] double inlet() const { return loop_rate > 0 ? cold + loop_rate / rate() * (back - cold) : cold; }
  [[nodiscard]] double heat_to(double temperature) const { return rate() * (temperature - inlet()); }
};

/// What it took to warm that water.
struct Warming {
  double heat = 0;
  Duty hot_side;  ///< the flow that leaves the store or the source; of stored drinking water, only the taps' part
};

/// The two ends of the series of tanks: water leaves the last, and as much enters the first.
class SeriesEnds {
 public:
  SeriesEnds(std::span<const Tank> tanks, const Network& network);

  [[nodiscard]] const Drain& drain() const { return drain_; }
  [[nodiscard]] double hot(const double* temperature) const { return temperature[drain_.place]; }
  void pass(double rate, double inflow, Network& network) const { network.add_passage(inlet_, drain_, rate, inflow); }
  /// Draws stored drinking water.
  Duty draw(double rate, double cold, const double* temperature, Network& network) const {
    pass(rate, cold, network);
    return {rate * (hot(temperature) - cold), hot(temperature), rate};
  }

 private:
  Port inlet_;
  Drain drain_;
};

/// How drinking water gets the store's heat: by being the stored water, or through an exchanger or a coil.
class Outlet {
 public:
  virtual ~Outlet() = default;

  /// The hottest that it can make this water; with no flow, that a trickle would get.
  virtual double reach(const Passing& water, const double* temperature) = 0;
  /// Brings some flow to a temperature within its reach, and adds the effect to the network.
  virtual Warming warm(const Passing& water, double to, const double* temperature, Network& network) = 0;
};

/// `source` is that of instantaneous delivery. It must outlive the outlet, and be kept up to date.
[[nodiscard]] std::unique_ptr<Outlet> make_outlet(const Delivery& delivery, std::span<const Tank> tanks,
                                                  const std::optional<Circulation>& circulation,
                                                  const ActiveSource* source, const Site& site);

}  // namespace thermocline
