#include "models/tank/metal.hpp"

#include <algorithm>
#include <numeric>

namespace thermocline {

Metal::Metal(std::span<const Tank> tanks, std::span<const Grid> grids, std::span<const Coil> coils, std::size_t places)
    : capacity_(places), share_(places), per_lag_(places) {
  std::vector<double> conductance(places);
  for (const Grid& grid : grids) {
    const Wall& wall = tanks[grid.index].wall;
    const double area = std::accumulate(grid.walls.begin(), grid.walls.end(), 0.0);
    const double per_area = wall.heat_capacity ? grid.count * *wall.heat_capacity / area
                                               : wall.thickness * wall.density * wall.specific_heat;
    for (std::size_t node = 0; per_area > 0 && node < grid.nodes; ++node) {
      capacity_[grid.first + node] = per_area * grid.walls[node];
      conductance[grid.first + node] = wall.film * grid.walls[node];
    }
  }
  for (const Coil& coil : coils) {
    if (coil.heat_capacity == 0) continue;
    const Grid& grid = grids[coil.tank];
    for (const NodeShare& part : grid.shares_between(coil.from, coil.to)) {
      capacity_[grid.first + part.node] += part.share * coil.heat_capacity;
      conductance[grid.first + part.node] += part.share * coil.usual_ua();
    }
  }
  for (const Grid& grid : grids) {
    for (std::size_t i = grid.first; i < grid.first + grid.nodes; ++i) {
      if (capacity_[i] == 0) continue;
      share_[i] = capacity_[i] / grid.node_capacity;
      per_lag_[i] = conductance[i] / capacity_[i];
      places_ = places;
    }
  }
}

double Metal::heat(const double* state) const {
  return std::inner_product(state + places_, state + 2 * places_, capacity_.data(), 0.0);
}

void Metal::settle(double* state) const { std::copy_n(state, places_, state + places_); }

void Metal::add_rates(const double* state, double slowest, double nearly, double* rate) const {
  for (std::size_t i = 0; i < places_; ++i) {
    const double difference = state[i] - state[places_ + i];
    const double settling = (1 + share_[i]) * per_lag_[i];
    const double unsteady = settling > 0 ? (difference - rate[i] / settling) / nearly : 0;
    // The exchange is that of an implicit step of this many lags.
    const double lags = std::max(0.0, slowest * settling - 1) / (1 + unsteady * unsteady);
    const double warming = (per_lag_[i] * difference + lags * rate[i] / (1 + share_[i])) / (1 + lags);
    rate[places_ + i] = warming;
    rate[i] -= share_[i] * warming;
  }
}

}  // namespace thermocline
