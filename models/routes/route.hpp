#pragma once

#include <memory>

#include "models/inputs.hpp"
#include "models/routes/via.hpp"
#include "models/sources/source.hpp"
#include "models/tank/network.hpp"

namespace thermocline {

/// What a component needs to connect itself to a run.
struct Site {
  const Network& network;
  const Water& water;
  Inputs& inputs;
};

/// Carries a source's heat into the tanks.
class Route {
 public:
  virtual ~Route() = default;

  /// Finds the operating point for the tank's temperatures, and adds it to the network.
  virtual Duty heat(const ActiveSource& source, const double* temperature, Network& network) = 0;
};

/// Null for an inline heater.
[[nodiscard]] std::unique_ptr<Route> make_route(const Via& via, const Conversion& source, const Site& site);

}  // namespace thermocline
