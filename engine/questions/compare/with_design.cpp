#include <algorithm>

#include "engine/base/quantity.hpp"
#include "engine/questions/compare/designs.hpp"
#include "engine/questions/compare/plant_facts.hpp"
#include "engine/questions/margin/varied.hpp"
#include "engine/simulation/run/simulate.hpp"

namespace thermocline {
namespace {

Node quantity_node(double value, Dimension dimension) { return Node::scalar(quantity_text(value, dimension, 12)); }

/// One store like the plant's own, charged by its heater, and a second tank that takes the circulation.
Document with_loop_tank(Document plant, const Scenario& scenario, std::size_t heater, const Design& design) {
  const LoopTank& loop = *design.loop_tank;
  const Heater& sized = scenario.heaters[heater];
  const Node store = *plant.root().find(tank_paths(plant)[span_of(sized.via)->second.tank]);
  const Node charger = *plant.root().find("heaters." + std::to_string(heater));
  for (const std::string_view key : {"tank", "total_volume", "streams", "measured", "circulation.to"}) plant.erase(key);
  plant.set("tanks=[{}, {name: loop}]");
  plant.set("tanks.0", store);
  for (const std::string key : {"initial", "count", "role", "inside"}) plant.erase("tanks.0." + key);
  plant.set("tanks.0.name=store");
  plant.set("tanks.0.volume", quantity_node(*design.volume, Dimension::volume));
  plant.set("tanks.1.volume", quantity_node(loop.volume, Dimension::volume));
  plant.set(loop.is_in_series ? "tanks.1.role=series" : "tanks.1.role=loop");
  plant.set("tanks.1.construction", Node::scalar(std::string(name_of(scenario.stores().front().construction))));
  plant.set("tanks.1.nodes", Node::scalar(std::to_string(scenario.stores().front().nodes)));
  plant.set("circulation.to={tank: loop, at: 10 %}");
  if (!scenario.delivery_temperature)
    plant.set("delivery.temperature", quantity_node(loop.on_below, Dimension::temperature));

  plant.set("heaters=[{}, {name: loop element, tank: loop, source: {type: electric}}]");
  plant.set("heaters.0", charger);
  // Heights in several tanks mean nothing in one.
  if (scenario.stores().size() > 1) {
    plant.erase("heaters.0.via");
    plant.erase("heaters.0.control");
    if (sized.control.thermostat)
      plant.set("heaters.0.control.sensor",
                quantity_node(share_below_sensor(sized, scenario.stores()), Dimension::share));
  }
  plant.set("heaters.0.tank=store");
  plant.set(sized.source.has_cop() ? "heaters.0.source.capacity" : "heaters.0.source.power",
            quantity_node(*design.power, Dimension::power));
  plant.set("heaters.1.source.power", quantity_node(loop.power, Dimension::power));
  plant.set("heaters.1.control.on_below", quantity_node(loop.on_below, Dimension::temperature));
  plant.set("heaters.1.control.off_above", quantity_node(loop.off_above, Dimension::temperature));
  return plant;
}

}  // namespace

double heat_into_cold_store(Scenario scenario, std::size_t heater) {
  scenario.heaters = {scenario.heaters[heater]};
  scenario.heaters.front().control = {};
  scenario.heaters.front().source.lag = 0;
  for (Tank& tank : scenario.stores()) tank.initial = {{0, scenario.cold_water.lowest()}};
  scenario.demand = {};
  scenario.simulation.duration = 1;
  return simulate(scenario, {.solver = Solver::fast}).heaters.front().heat;
}

Document with_design(const Document& document, const Scenario& scenario, std::size_t heater, const Design& design) {
  Document result = document;
  if (design.is_the_plant_itself) return result;
  if (design.is_rule && !design.volume) {
    // The rule gives a load and no exchanger, so the heater is an ideal one of that power.
    for (const std::string_view key :
         {"tank", "tanks", "total_volume", "require.hygiene", "circulation", "streams", "delivery", "measured"})
      result.erase(key);
    result.set("delivery.type=instantaneous");
    result.set("delivery.distribution_loss", quantity_node(scenario.distribution_loss, Dimension::share));
    result.set("heaters=[{source: {type: electric, supply: 100 °C}}]");
    result.set("heaters.0.source.power", quantity_node(*design.power, Dimension::power));
    return result;
  }
  if (design.loop_tank) return with_loop_tank(std::move(result), scenario, heater, design);
  if (design.volume) result.set(volume_path(document, scenario), quantity_node(*design.volume, Dimension::volume));
  if (!design.power) return result;
  const Heater& sized = scenario.heaters[heater];
  result.set(power_path(scenario, heater), quantity_node(*design.power, Dimension::power));
  const auto* direct = std::get_if<ViaDirect>(&sized.via);
  if (design.is_rule && direct != nullptr && !direct->loop.charge_temperature) {
    const auto* exchanger = std::get_if<IdealExchanger>(&scenario.delivery);
    const double rise = sized.source.supply.highest() -
                        (exchanger != nullptr ? exchanger->return_temperature : scenario.cold_water).lowest();
    result.set("heaters." + std::to_string(heater) + ".via.flow",
               quantity_node(*design.power / (scenario.water.heat_capacity() * std::max(rise, 1.0)), Dimension::flow));
  }
  return result;
}

}  // namespace thermocline
