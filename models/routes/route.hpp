#pragma once

#include <memory>

#include "models/inputs.hpp"
#include "models/routes/via.hpp"
#include "models/sources/source.hpp"
#include "models/tank/store.hpp"

namespace thermocline {

/// What a component needs to connect itself to a run.
struct Site {
  const Grid& grid;
  const Water& water;
  Inputs& inputs;
};

/// Carries a source's heat into the tank.
class Route {
 public:
  virtual ~Route() = default;

  /// Finds the operating point for the tank's temperatures, and adds it to the store.
  virtual Duty heat(const ActiveSource& source, const double* temperature, Store& store) = 0;
};

[[nodiscard]] std::unique_ptr<Route> make_route(const Via& via, const Site& site);

}  // namespace thermocline
