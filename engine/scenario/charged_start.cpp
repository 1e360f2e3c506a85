#include "engine/scenario/charged_start.hpp"

#include <algorithm>
#include <cmath>

#include "models/tank/grid.hpp"

namespace thermocline {
namespace {

constexpr double usual_store_temperature = 60;

/// What a charge loop adds to cold water in one pass, K.
double rise_in_one_pass(const Heater& heater, double cold, const Water& water) {
  const ChargeLoop& loop = *loop_of(heater.via);
  const Source& source = heater.source;
  const ActiveSource active{&source.conversion, {source.power.highest(), source.supply.at(0), source.reservoir.at(0)}};
  const double rate = loop.flow.highest() * water.heat_capacity();
  if (!(rate > 0)) return 0;
  Uptake uptake{rate, cold, rate};
  if (const auto* via = std::get_if<ViaExchanger>(&heater.via)) {
    uptake.rate = via->primary_flow.highest() * water.heat_capacity();
    if (!(uptake.rate > 0)) return 0;
    uptake.conductance = via->exchanger.conductance(uptake.rate, rate);
  }
  const double heat = active.serve(uptake).heat;
  return (std::holds_alternative<DistrictHeating>(source.conversion) ? std::min(heat, active.now.power) : heat) / rate;
}

/// Raises the nodes to what this heater alone would leave.
void charge(const Heater& heater, const Scenario& scenario, const Grid& grid, std::vector<double>& nodes) {
  const auto raise_from = [&](double height, double temperature) {
    for (std::size_t i = grid.node_at(height); i < nodes.size(); ++i) nodes[i] = std::max(nodes[i], temperature);
  };
  const auto& thermostat = heater.control.thermostat;
  const double lowest = lowest_heated(heater.via);
  const ChargeLoop* loop = loop_of(heater.via);
  double limit = heater.source.supply.at(0);
  const bool holds_charge_temperature = loop != nullptr && loop->charge_temperature;
  if (holds_charge_temperature) limit = std::min(limit, loop->charge_temperature->at(0));
  const double cut_out = thermostat ? thermostat->off_above.at(0) : infinity;
  if (loop == nullptr || cut_out >= limit) {
    const double reached = std::min(limit, cut_out);
    raise_from(lowest, std::isfinite(reached) ? reached : usual_store_temperature);
    return;
  }
  // A loop charges from the top down, and stops once its front reaches the sensor. Below lies the pass before.
  const double cold = scenario.cold_water.at(0);
  const double rise = holds_charge_temperature ? limit - cold : rise_in_one_pass(heater, cold, scenario.water);
  const double hot = std::clamp(cold + rise, cut_out, limit);
  raise_from(std::max(lowest, thermostat->off_sensor), hot);
  raise_from(lowest, hot - rise);
}

}  // namespace

std::vector<Layer> charged_start(const Scenario& scenario) {
  if (scenario.heaters.empty()) return {{0, usual_store_temperature}};
  const Grid grid(*scenario.tank, scenario.water);
  std::vector<double> nodes(grid.nodes, scenario.cold_water.at(0));
  for (const Heater& heater : scenario.heaters) {
    if (!heater.control.backup) charge(heater, scenario, grid, nodes);
  }
  // A heater warms the whole node that it lies in, so the steps lie on the nodes' faces.
  std::vector<Layer> layers;
  for (std::size_t i = 1; i < nodes.size(); ++i) {
    if (nodes[i] == nodes[i - 1]) continue;
    const double face = grid.bounds[i] / grid.bounds.back();
    layers.insert(layers.end(), {{face, nodes[i - 1]}, {face, nodes[i]}});
  }
  return layers.empty() ? std::vector<Layer>{{0, nodes.front()}} : layers;
}

}  // namespace thermocline
