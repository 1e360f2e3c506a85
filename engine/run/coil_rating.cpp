#include "engine/run/coil_rating.hpp"

#include <cmath>

#include "engine/run/simulate.hpp"
#include "models/numerics/root.hpp"
#include "models/tank/grid.hpp"

namespace thermocline {

std::optional<double> rated_coil_ua(const CoilRating& rating, const Coil& coil, const Tank& tank, const Water& water) {
  const double heat_capacity = water.heat_capacity();
  if (rating.power >= rating.flow * heat_capacity * (rating.supply - rating.cold)) return std::nullopt;

  // The steady state does not depend on the tank's heat capacity, so each trial runs for five changes of its water.
  const double draw = rating.power / (heat_capacity * (rating.hot - rating.cold));
  Scenario test;
  test.water = water;
  test.cold_water = rating.cold;
  test.tank = tank;
  test.tank->ua = 0;
  test.tank->initial = {
      {0, rating.cold}, {std::min(coil.from, coil.to), rating.cold}, {std::max(coil.from, coil.to), rating.hot}};
  test.demand.taps = {{.amount = draw, .is_heat = false, .temperature = std::nullopt}};
  test.simulation.duration = 5 * tank.shape.volume / draw;
  test.require.setpoint = 0.0;
  Heater& heater = test.heaters.emplace_back();
  heater.source.conversion = DistrictHeating{};
  heater.source.supply = rating.supply;

  const Grid grid(tank, water);
  constexpr double most_steps = 2e6;
  if (test.simulation.duration * (grid.idle_exchange + rating.flow * heat_capacity) / grid.node_capacity > most_steps)
    return std::nullopt;
  const auto excess = [&](double log_ua) {
    heater.via = ViaCoil{{coil.from, coil.to, std::exp(log_ua), std::nullopt}, rating.flow};
    return simulate(test, {.solver = Solver::fast}).final_nodes[grid.node_at(tank.outlet)] - rating.hot;
  };
  // No coil can do with less than the UA that needs the whole difference between the two inlets.
  const double least = std::log(rating.power / (rating.supply - rating.cold));
  Point low{least, excess(least)};
  for (int doubling = 0; doubling < 10; ++doubling) {
    const Point high{low.x + std::log(2.0), excess(low.x + std::log(2.0))};
    if (high.y >= 0) return std::exp(low.y < 0 ? find_root(excess, low, high, 1e-3) : low.x);
    low = high;
  }
  return std::nullopt;
}

}  // namespace thermocline
