#include "models/exchangers/coil_rating.hpp"

#include <algorithm>
#include <cmath>

#include "models/exchangers/immersed_coil.hpp"
#include "models/numerics/root.hpp"

namespace thermocline {
namespace {

/// The outlet's temperature under the rating's steady draw. It does not depend on the tank's heat capacity, so five
/// changes of the water, in plain Euler steps, are enough.
double steady_outlet(const CoilRating& rating, const Coil& design, const Tank& tank, const Grid& grid,
                     const Water& water) {
  ImmersedCoil coil(design, grid, water);
  Store store(grid, 1);
  const Port inlet = grid.supply_port(tank.inlet);
  const Drain outlet = grid.drain(tank.outlet);
  const double draw = rating.power / (rating.hot - rating.cold);
  NodeArray temperature(grid.nodes);
  NodeArray rate(grid.nodes);
  const std::vector<double> start = grid.temperatures(
      {{std::min(design.from, design.to), rating.cold}, {std::max(design.from, design.to), rating.hot}});
  std::copy(start.begin(), start.end(), temperature.data());

  for (double left = 5 * grid.capacity() / draw; left > 0;) {
    store.clear();
    (void)coil.uptake(temperature.data(), rating.flow * water.heat_capacity(),
                      [&](const Uptake&) { return rating.supply; });
    coil.apply(temperature.data(), rating.supply, store);
    store.add_passage(inlet, outlet, draw, rating.cold);
    const Balance balance = store.rates(temperature.data(), 0, rate.data());
    const double step = std::min(grid.node_capacity / balance.exchange / 2, 0.02 * grid.capacity() / draw);
    for (std::size_t i = 0; i < grid.nodes; ++i) temperature[i] += step * rate[i];
    store.mix(temperature.data(), 1e-12);
    left -= step;
  }
  return temperature[outlet.node];
}

}  // namespace

std::optional<double> rated_coil_ua(const CoilRating& rating, const Coil& coil, const Tank& tank, const Water& water) {
  const double primary_rate = rating.flow * water.heat_capacity();
  if (rating.power >= primary_rate * (rating.supply - rating.cold)) return std::nullopt;
  Tank insulated = tank;
  insulated.ua = 0;
  const Grid grid(insulated, water);
  constexpr double most_steps = 2e6;
  const double draw = rating.power / (rating.hot - rating.cold);
  if (5 * static_cast<double>(grid.nodes) * (grid.idle_exchange + primary_rate) / draw > most_steps)
    return std::nullopt;
  const auto excess = [&](double log_ua) {
    return steady_outlet(rating, {coil.from, coil.to, std::exp(log_ua), std::nullopt}, tank, grid, water) - rating.hot;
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
