#include "engine/questions/compare/designs.hpp"

#include <algorithm>
#include <cmath>

#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/readers/read_rule.hpp"
#include "engine/questions/compare/plant_facts.hpp"

namespace thermocline {
namespace {

/// Rules that were made for dwellings, or that count flats.
bool is_for_dwellings(const Rule& rule) {
  return rule.is_for_one_dwelling || rule.traits.is_for_flats || (takes(rule, "flats") && !takes(rule, "building"));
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
  if (rule.traits.balances_by_minute) scenario.demand = scenario.demand.scaled(1 + scenario.distribution_loss);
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
  list.designs.push_back({sizing->rule, true, sizing->volume, sizing->heat_to_water(), sizing->warnings, false,
                          sizing->loop_tank, sizing->findings, sizing->is_outside_range});
}

Design as_described(const Scenario& scenario, std::size_t heater) {
  Design design{.name = "as described", .volume = {}, .power = {}, .warnings = {}, .is_the_plant_itself = true};
  if (scenario.has_store()) design.volume = scenario.volume();
  if (const double power = scenario.heaters[heater].source.power.highest(); std::isfinite(power)) design.power = power;
  return design;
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
  const auto has_power = [](const Heater& heater) { return heater.source.has_own_power(); };
  const auto does_daily_work = [](const Heater& heater) {
    const std::optional<Thermostat>& thermostat = heater.control.thermostat;
    return heater.source.has_own_power() && !heater.control.backup && !is_inline(heater.via) &&
           !(thermostat && thermostat->is_switched_off());
  };
  auto main = std::find_if(scenario.heaters.begin(), scenario.heaters.end(), does_daily_work);
  if (main == scenario.heaters.end()) main = std::find_if(scenario.heaters.begin(), scenario.heaters.end(), has_power);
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

}  // namespace thermocline
