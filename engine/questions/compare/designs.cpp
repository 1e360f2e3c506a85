#include "engine/questions/compare/designs.hpp"

#include <algorithm>
#include <cmath>

#include "engine/base/calendar.hpp"
#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/readers/read_rule.hpp"
#include "engine/questions/compare/plant_facts.hpp"
#include "engine/questions/margin/margin.hpp"
#include "models/tank/construction.hpp"

namespace thermocline {
namespace {

Node quantity_node(double value, Dimension dimension) { return Node::scalar(quantity_text(value, dimension, 12)); }

/// Rules that were made for dwellings, or that count flats.
bool is_for_dwellings(const Rule& rule) {
  return rule.is_for_one_dwelling || rule.name == "peak-hour" || rule.name == "csn-06-0320" ||
         rule.name == "ecosizer" || rule.name == "ashrae" || (takes(rule, "flats") && !takes(rule, "building"));
}

std::string reason_not_to_apply(const Rule& rule, Field building, const Scenario& scenario, const PlantFacts& facts) {
  if (rule.sizes == Rule::Sizes::demand) return "gives a daily need, not a size";
  if (rule.sizes == Rule::Sizes::store && !scenario.has_store()) return "sizes a store, and the scenario has no tank";
  const Field kind = building["building"];
  const bool is_residential =
      kind.given() ? kind.is_word("residential") : !building["beds"].given() && !building["children"].given();
  if (!is_residential && is_for_dwellings(rule))
    return rule.is_for_one_dwelling ? "is for a single dwelling" : "is for blocks of flats";
  constexpr double largest_household = 8;
  // Where the building does not say, its demand does: the EU's cycle XXL, for the largest households, takes 24.5 kWh.
  constexpr double largest_household_demand = 30 * units::kilowatt_hour / units::day;
  const double flats = building["flats"].node().value;
  const bool is_block = flats > 1 || building["occupants"].node().value > largest_household ||
                        (flats != 1 && facts.demand > largest_household_demand);
  return rule.is_for_one_dwelling && is_block ? "is for a single dwelling" : "";
}

/// The rule's faults stay apart from the file's: an input that it lacks is a finding, not an error.
void add_rule(const Rule& rule, Field entry, const ResolvedScenario& resolved, const PlantFacts& facts,
              SeriesCache& cache, DesignList& list) {
  Scenario scenario = resolved.scenario;
  Findings findings;
  Node own;
  entry.skip();
  Node building_node = *resolved.document.root().find("building");
  building_node.parent = nullptr;
  const Field building(building_node, findings);
  if (const std::string reason = reason_not_to_apply(rule, building, scenario, facts); !reason.empty()) {
    list.skipped.push_back({std::string(rule.name), reason});
    return;
  }
  Context context{.scenario = scenario, .cache = cache, .building = building};
  context.calendar.origin += scenario.start_time_of_week;
  // Its balance is by the minute, so it must see a loss that grows with each draw as part of that draw.
  if (rule.name == "en-12831-3") scenario.demand = scenario.demand.scaled(1 + scenario.distribution_loss);
  // The store's loss follows its size, and the size that loss, so the rule is applied until the two agree.
  std::optional<Sizing> sizing;
  double volume = scenario.volume();
  for (int pass = 0; pass < 6; ++pass) {
    own = entry.node();
    own.parent = nullptr;
    own.skipped = false;
    const bool has_loss = offer_plant_values(rule, Field(own, findings), building, facts, volume);
    sizing = apply_rule(rule, Field(own, findings), context);
    if (!has_loss || !sizing || !(sizing->volume > 0) || std::abs(*sizing->volume / volume - 1) < 0.01) break;
    volume = *sizing->volume;
  }
  std::vector<std::string> lacks;
  try {
    findings.conclude(own);
  } catch (const InputError& error) {
    for (Diagnostic fault : error.diagnostics()) {
      const Node* cause = entry.node().find(fault.path);
      if (cause == nullptr) {
        lacks.push_back(fault.message);
      } else {
        fault.message = entry.path() + "." + fault.message;
        entry.findings().errors.push_back(fault);
      }
    }
  }
  if (sizing && sizing->loop_tank && !scenario.circulation) {
    list.skipped.push_back({std::string(rule.name), "sizes a loop tank, and the scenario has no circulation"});
    return;
  }
  if (!sizing || sizing->volume == 0) {
    list.skipped.push_back({std::string(rule.name), sizing ? "asks for no store at this power" : join(lacks, "; ")});
    return;
  }
  list.designs.push_back(
      {sizing->rule, true, sizing->volume, sizing->heat_to_water(), sizing->warnings, false, sizing->loop_tank});
}

Design as_described(const Scenario& scenario, std::size_t heater) {
  Design design{.name = "as described", .volume = {}, .power = {}, .warnings = {}, .is_the_plant_itself = true};
  if (scenario.has_store()) design.volume = scenario.volume();
  if (const double power = scenario.heaters[heater].source.power.highest(); std::isfinite(power)) design.power = power;
  return design;
}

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

Design read_design(Field field, const Scenario& scenario) {
  Design design;
  design.name = field["name"].text();
  if (field["volume"].given() || !field["power"].given()) design.volume = field["volume"].quantity(Dimension::volume);
  if (field["power"].given()) design.power = field["power"].quantity(Dimension::power);
  if (!design.volume && scenario.has_store()) design.volume = scenario.volume();
  if (design.volume && !scenario.has_store())
    field["volume"].fail("needs a scenario with a tank", "add a tank, or leave the volume out");
  return design;
}

}  // namespace

DesignList list_designs(const ResolvedScenario& resolved, SeriesCache& cache) {
  const Scenario& scenario = resolved.scenario;
  if (scenario.heaters.empty())
    throw InputError("the scenario has no heater for the rules to size", "add one under \"heaters\"");
  Findings findings;
  Node holder;
  holder.children.push_back(*resolved.document.root().find("compare"));
  holder.children.front().skipped = false;
  const Field section = Field(holder, findings)["compare"];

  DesignList list;
  std::vector<std::string> names;
  for (const Heater& heater : scenario.heaters) names.push_back(heater.name);
  const auto has_power = [](const Heater& heater) {
    return !std::holds_alternative<FromBuffer>(heater.source.conversion) && heater.source.collector() == nullptr;
  };
  const auto main = std::find_if(scenario.heaters.begin(), scenario.heaters.end(), has_power);
  list.heater = section["heater"]
                    .about("Whose power the designs set")
                    .or_default(main != scenario.heaters.end() ? main->name : names.front())
                    .name_among(names)
                    .value_or(0);
  const PlantFacts facts(resolved, list.heater, cache);
  if (!has_power(*facts.sized))
    section["heater"].fail("draws on a buffer or on the sun, and has no power to set", "name a heater that has one");
  const Field chosen = section["rules"].about("Inputs for single rules");
  for (std::size_t i = 0; i < rules().size() && !chosen.is_word("none"); ++i) {
    const Field entry = chosen[rules()[i].name];
    if (entry.is_word("skip")) continue;
    entry.leave_open();
    add_rule(rules()[i], entry, resolved, facts, cache, list);
  }
  for (const Field& item : section["designs"].items()) list.designs.push_back(read_design(item, scenario));
  list.designs.push_back(as_described(scenario, list.heater));
  findings.conclude(holder);
  return list;
}

std::string volume_path(const Document& document, const Scenario& scenario) {
  const Node* total = document.root().find("total_volume");
  const bool is_whole = scenario.stores().front().count == 1 && (total == nullptr || total->kind == Node::Kind::absent);
  return is_whole ? path_to_vary(document, "tank.volume") : std::string(all_volumes);
}

std::string power_path(const Scenario& scenario, std::size_t heater) {
  return "heaters." + std::to_string(heater) +
         (scenario.heaters[heater].source.has_cop() ? ".source.capacity" : ".source.power");
}

std::string usual_path(const Document& document, const Scenario& scenario) {
  if (scenario.has_store()) return volume_path(document, scenario);
  return std::isinf(scenario.heaters.front().source.power.highest()) ? "heaters.0.via.primary_flow"
                                                                     : power_path(scenario, 0);
}

Document with_design(const Document& document, const Scenario& scenario, std::size_t heater, const Design& design) {
  Document result = document;
  if (design.is_the_plant_itself) return result;
  if (design.is_rule && !design.volume) {
    // The rule gives a load and no exchanger, so the heater is an ideal one of that power.
    for (const std::string_view key :
         {"tank", "tanks", "total_volume", "require.hygiene", "circulation", "streams", "delivery"})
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
