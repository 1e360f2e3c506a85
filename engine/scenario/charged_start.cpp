#include "engine/scenario/charged_start.hpp"

#include <algorithm>
#include <cmath>

#include "models/tank/grid.hpp"

namespace thermocline {
namespace {

constexpr double usual_store_temperature = 60;

ActiveSource at_start(const Source& source) {
  ActiveSource active{&source.conversion, {}};
  active.meet({source.power.highest(), source.supply.at(0), source.reservoir.at(0)});
  return active;
}

/// What a charge loop adds to cold water in one pass, K.
double rise_in_one_pass(const Heater& heater, double cold, const Water& water) {
  const ChargeLoop& loop = *loop_of(heater.via);
  const Source& source = heater.source;
  const ActiveSource active = at_start(source);
  const double rate = loop.flow.highest() * water.heat_capacity();
  if (!(rate > 0)) return 0;
  Uptake uptake{rate, cold, rate};
  if (const auto* via = std::get_if<ViaExchanger>(&heater.via)) {
    uptake.rate = via->primary_flow.highest() * water.heat_capacity();
    if (!(uptake.rate > 0)) return 0;
    uptake.conductance = via->exchanger.conductance(uptake.rate, rate);
  }
  const double heat = active.serve(uptake).heat;
  return (source.has_valve() ? std::min(heat, active.now.power) : heat) / rate;
}

/// Every tank's nodes, on their way from cold to charged.
class Charging {
 public:
  explicit Charging(const Scenario& scenario) : scenario_(&scenario), tanks_(scenario.stores()) {
    for (const Tank& tank : tanks_) {
      grids_.emplace_back(tank, scenario.water);
      nodes_.emplace_back(tank.nodes, scenario.cold_water.at(0));
    }
  }

  /// Raises the nodes to what this heater alone would leave.
  void add(const Heater& heater) {
    const auto [lowest, highest] = *span_of(heater.via);
    const auto& thermostat = heater.control.thermostat;
    const ChargeLoop* loop = loop_of(heater.via);
    const auto* buffer = std::get_if<FromBuffer>(&heater.source.conversion);
    double limit = buffer != nullptr ? at(buffer->from) : at_start(heater.source).now.supply;
    const bool holds_charge_temperature = loop != nullptr && loop->charge_temperature;
    if (holds_charge_temperature) limit = std::min(limit, loop->charge_temperature->at(0));
    const double cut_out = thermostat ? thermostat->off_above.at(0) : infinity;
    if (loop == nullptr || cut_out >= limit || buffer != nullptr || cut_out < 0) {
      const double reached = std::min(limit, cut_out);
      raise(lowest, highest.tank, std::isfinite(reached) ? reached : usual_store_temperature);
      return;
    }
    // A loop charges from the top down, and stops once its front reaches the sensor. Below lies the pass before.
    const double cold = scenario_->cold_water.at(0);
    const double rise = holds_charge_temperature ? limit - cold : rise_in_one_pass(heater, cold, scenario_->water);
    const double hot = std::clamp(cold + rise, cut_out, limit);
    raise(std::max(lowest, Place{thermostat->off_sensor, thermostat->off_sensor_tank}), highest.tank, hot);
    raise(lowest, highest.tank, hot - rise);
  }

  /// A tank takes the heat of the water round it, and one that nothing heats is filled from the tank before it.
  void pass_on() {
    std::optional<Place> previous_outlet;
    for (std::size_t i = 0; i < tanks_.size(); ++i) {
      const Grid& grid = grids_[i];
      for (std::size_t node = 0; tanks_[i].inside && node < grid.nodes; ++node) {
        const Immersion& wall = *tanks_[i].inside;
        const double height = std::lerp(wall.from, wall.to, grid.centres[node] / grid.bounds.back());
        nodes_[i][node] = std::max(nodes_[i][node], at({height, wall.tank}));
      }
      if (tanks_[i].role != Role::series) continue;
      if (previous_outlet && nodes_[i].back() == scenario_->cold_water.at(0))
        raise({tanks_[i].inlet.height, i}, i, at(*previous_outlet));
      previous_outlet = {tanks_[i].outlet, i};
    }
  }

  /// A heater warms the whole node that it lies in, so the steps lie on the nodes' faces.
  [[nodiscard]] std::vector<Layer> layers(std::size_t tank) const {
    const std::vector<double>& nodes = nodes_[tank];
    std::vector<Layer> result;
    for (std::size_t i = 1; i < nodes.size(); ++i) {
      if (nodes[i] == nodes[i - 1]) continue;
      const double face = grids_[tank].bounds[i] / grids_[tank].bounds.back();
      result.insert(result.end(), {{face, nodes[i - 1]}, {face, nodes[i]}});
    }
    return result.empty() ? std::vector<Layer>{{0, nodes.front()}} : result;
  }

 private:
  [[nodiscard]] double at(Place place) const { return nodes_[place.tank][grids_[place.tank].node_at(place.height)]; }

  /// From a place on, along the series to the top of a tank.
  void raise(Place from, std::size_t last, double temperature) {
    for (std::size_t tank = from.tank; tank <= last; ++tank) {
      if (tank != last && tanks_[tank].role != Role::series) continue;
      std::vector<double>& nodes = nodes_[tank];
      for (std::size_t i = tank == from.tank ? grids_[tank].node_at(from.height) : 0; i < nodes.size(); ++i)
        nodes[i] = std::max(nodes[i], temperature);
    }
  }

  const Scenario* scenario_;
  std::span<const Tank> tanks_;
  std::vector<Grid> grids_;
  std::vector<std::vector<double>> nodes_;
};

}  // namespace

std::vector<std::vector<Layer>> charged_start(const Scenario& scenario) {
  std::vector<std::vector<Layer>> starts(scenario.stores().size(), {{0, usual_store_temperature}});
  if (scenario.heaters.empty()) return starts;
  Charging charging(scenario);
  // A buffer must be charged before it can charge a store.
  for (const bool from_buffer : {false, true}) {
    for (const Heater& heater : scenario.heaters) {
      if (!is_inline(heater.via) && !heater.control.backup && heater.source.is_on_demand() &&
          heater.source.is_buffer() == from_buffer) {
        charging.add(heater);
      }
    }
  }
  charging.pass_on();
  for (std::size_t tank = 0; tank < starts.size(); ++tank) starts[tank] = charging.layers(tank);
  return starts;
}

}  // namespace thermocline
