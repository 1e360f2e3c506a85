#include "engine/questions/sweep/plant_figures.hpp"

#include <fmt/format.h>

#include <cmath>

#include "models/units.hpp"

namespace thermocline {
namespace {

using units::kilowatt_hour;

struct Figures {
  void add(std::string name, std::string unit, std::string description, std::optional<double> value, double per = 1) {
    all.push_back({{std::move(name), std::move(unit), std::move(description)}, value.value_or(not_a_number) / per});
  }

  /// `owner` starts each name.
  void add_network(const std::string& owner, const std::string& of, const NetworkUse& network) {
    add(owner + "network_mean_return_C", "degC", "district heating's return, weighted by flow" + of,
        network.mean_return);
    add(owner + "network_peak_flow_l_per_h", "l/h", "district heating's peak flow" + of, network.peak_flow,
        units::litre_per_hour);
  }

  void add_heater(std::size_t index, const HeaterResult& heater, bool is_one_of_several) {
    const std::string owner = fmt::format("heater_{}_", index);
    const std::string of = " of " + heater.name;
    if (is_one_of_several) {
      add(owner + "heat_kWh", "kWh", "heat" + of, heater.heat, kilowatt_hour);
      add(owner + "input_kWh", "kWh", "input" + of, heater.input, kilowatt_hour);
      add(owner + "starts", "1", "starts" + of, static_cast<double>(heater.starts));
      if (heater.network) add_network(owner, of, *heater.network);
    }
    add(owner + "on_time_s", "s", "run time" + of, heater.on_time);
    if (const auto& solar = heater.solar) {
      add(owner + "irradiation_kWh_per_m2", "kWh/m2", "light on the plane" + of, solar->irradiation, kilowatt_hour);
      add(owner + "solar_fraction_percent", "%", "share in the supplied heat" + of, solar->fraction, units::percent);
      add(owner + "stagnation_h", "h", "stagnation" + of, solar->stagnation, units::hour);
    }
    if (heater.disinfection) {
      add(owner + "water_reached_percent", "%", "share of the water reached by the disinfection" + of,
          heater.disinfection->share_reached, units::percent);
    }
  }

  std::vector<PlantFigure> all;
};

/// The peak is the sum of the heaters' own, whether or not they fall together.
std::optional<NetworkUse> whole_network(const RunResult& run) {
  std::optional<NetworkUse> whole;
  for (const HeaterResult& heater : run.heaters) {
    if (!heater.network) continue;
    if (!whole) whole.emplace();
    whole->volume += heater.network->volume;
    whole->peak_flow += heater.network->peak_flow;
    if (const auto& back = heater.network->mean_return)
      whole->mean_return = std::lerp(whole->mean_return.value_or(*back), *back, heater.network->volume / whole->volume);
  }
  return whole;
}

}  // namespace

std::vector<PlantFigure> plant_figures(const RunResult& run) {
  Figures figures;
  if (const std::optional<NetworkUse> network = whole_network(run)) figures.add_network({}, {}, *network);
  if (const auto& loop = run.circulation) {
    figures.add("circulation_min_return_C", "degC", "the circulation's coldest return", loop->min_return);
    figures.add("circulation_mean_return_C", "degC", "its return, weighted by flow", loop->mean_return);
  }
  if (const auto& hygiene = run.hygiene) {
    figures.add("hygiene_holds", "1", "1 if every hygiene limit is kept", hygiene->holds ? 1 : 0);
    figures.add("time_in_growth_range_s", "s", "of the stored drinking water, at 25 to 50 degC",
                hygiene->time_in_growth_range);
    if (hygiene->growth)
      figures.add("growth_at_outlet", "1", "highest growth index at the outlet", hygiene->growth->at_outlet);
  }
  for (std::size_t i = 0; i < run.heaters.size(); ++i) figures.add_heater(i, run.heaters[i], run.heaters.size() > 1);
  if (run.cost) figures.add("cost", "1", "of the run, by the heaters' tariffs", run.cost);
  figures.add("cold_days", "1", "days on which a tap is too cool", static_cast<double>(run.verdict.cold_days));
  return std::move(figures.all);
}

}  // namespace thermocline
