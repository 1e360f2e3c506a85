#include "engine/output/run_json.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "engine/base/amounts.hpp"
#include "engine/output/json.hpp"
#include "models/units.hpp"

namespace thermocline {
namespace {

using units::kilowatt_hour;
using units::litre;

Json json_of(const Ledger& energy) {
  Json json;
  for (const auto& [name, entry] : ledger_entries) json[std::string(name)] = energy.*entry / kilowatt_hour + 0.0;
  return json;
}

/// Of all the collectors among these heaters together; empty if there is none.
Json solar_json(std::span<const HeaterResult> heaters) {
  SolarResult all;
  double heat = 0;
  for (const HeaterResult& heater : heaters) {
    if (!heater.solar) continue;
    heat += heater.heat;
    all = {all.area + heater.solar->area, all.irradiation + heater.solar->area * heater.solar->irradiation,
           std::max(all.stagnation, heater.solar->stagnation), all.fraction + heater.solar->fraction};
  }
  if (all.area == 0) return Json::object();
  return {{"irradiation_kWh_per_m2", all.irradiation / all.area / kilowatt_hour},
          {"yield_kWh_per_m2", heat / all.area / kilowatt_hour},
          {"solar_fraction_percent", all.fraction / units::percent},
          {"stagnation_h", all.stagnation / units::hour}};
}

Json json_of(const HeaterResult& heater) {
  Json json{{"name", heater.name},
            {"heat_kWh", heater.heat / kilowatt_hour},
            {"input_kWh", heater.input / kilowatt_hour},
            {"starts", heater.starts},
            {"on_time_s", heater.on_time},
            {"longest_run_s", heater.longest_run},
            {"seasonal_cop", in_unit(heater.seasonal_cop)},
            {"time_outside_map_s", heater.time_outside_map}};
  if (const auto& network = heater.network) {
    json["network"] = {{"heat_kWh", network->heat / kilowatt_hour},
                       {"volume_l", network->volume / litre},
                       {"peak_flow_l_per_h", network->peak_flow / units::litre_per_hour},
                       {"mean_return_C", in_unit(network->mean_return)}};
  }
  if (heater.solar) json.update(solar_json(std::span(&heater, 1)));
  if (const auto& bill = heater.bill) {
    json["cost"] = bill->total();
    json["charges"] = {{"energy", bill->energy},
                       {"peak", bill->peak},
                       {"water", bill->water},
                       {"return", bill->warm_return},
                       {"fixed", bill->fixed}};
  }
  if (heater.has_priority)
    json["space_heating"] = {{"longest_interruption_s", heater.longest_run}, {"total_interruption_s", heater.on_time}};
  if (const auto& record = heater.disinfection)
    json["disinfection"] = {{"cycles", record->cycles},
                            {"reached", record->reached},
                            {"water_reached_percent", in_unit(record->share_reached, units::percent)}};
  return json;
}

Json json_of(const TankResult& tank) {
  return {{"name", tank.name},
          {"volume_l", tank.volume / litre},
          {"construction", tank.construction},
          {"loss_kWh", tank.loss / kilowatt_hour},
          {"final", {{"mean_C", tank.final_mean}, {"nodes_C", tank.final_nodes}}}};
}

Json json_of(const HygieneResult& hygiene) {
  Json json{{"holds", hygiene.holds},
            {"rule", text_or_null(hygiene.rule)},
            {"checks", Json::array()},
            {"time_in_growth_range_s", in_unit(hygiene.time_in_growth_range)},
            {"growth", Json()}};
  for (const HygieneCheck& check : hygiene.checks) {
    json["checks"].push_back({{"name", check.name},
                              {"description", check.description},
                              {"holds", check.holds},
                              {"unit", check.is_time ? "h" : "°C"},
                              {"limit", check.limit / (check.is_time ? units::hour : 1)},
                              {"worst", in_unit(check.worst, check.is_time ? units::hour : 1)},
                              {"time_s", check.worst ? Json(check.time) : Json()}});
  }
  if (const auto& growth = hygiene.growth)
    json["growth"] = {{"peak", growth->peak}, {"at_outlet", growth->at_outlet}, {"final_mean", growth->final_mean}};
  return json;
}

Json chart_of(const SensorResult& sensor) {
  constexpr std::size_t most_points = 400;
  const auto rounded = [](double value) { return std::round(value * 100) / 100; };
  Json points = Json::array();
  const std::size_t stride = 1 + (sensor.times.size() - 1) / most_points;
  for (std::size_t i = 0; i < sensor.times.size(); i += stride)
    points.push_back({rounded(sensor.times[i]), rounded(sensor.measured[i]), rounded(sensor.simulated[i])});
  return points;
}

Json json_of(const MeasuredResult& measured, const std::vector<TankResult>& tanks, bool has_charts) {
  Json json{{"rms_K", measured.rms},
            {"supply_rms_K", in_unit(measured.supply_rms)},
            {"sensors", Json::array()},
            {"balance", Json()}};
  for (const SensorResult& sensor : measured.sensors) {
    const bool is_in_tank = sensor.kind == SensorResult::Kind::tank;
    json["sensors"].push_back(
        {{"name", sensor.name},
         {"kind", std::array{"tank", "supply", "stream"}.at(static_cast<std::size_t>(sensor.kind))},
         {"tank", is_in_tank ? Json(tanks.at(sensor.tank).name) : Json()},
         {"height_percent", is_in_tank ? Json(sensor.height / units::percent) : Json()},
         {"readings", sensor.times.size()},
         {"rms_K", sensor.rms},
         {"bias_K", sensor.bias},
         {"largest_K", sensor.largest}});
    if (has_charts) json["sensors"].back()["points"] = chart_of(sensor);
  }
  if (const auto& balance = measured.balance) {
    json["balance"] = {{"supplied_kWh", balance->supplied / kilowatt_hour},
                       {"delivered_kWh", balance->delivered / kilowatt_hour},
                       {"loss_kWh", balance->loss / kilowatt_hour},
                       {"stored_change_kWh", balance->stored_change / kilowatt_hour},
                       {"residual_kWh", balance->residual() / kilowatt_hour},
                       {"residual_percent", balance->residual_share() / units::percent}};
  }
  return json;
}

Json json_of(const RunResult& result, bool has_charts) {
  Json json{{"name", result.name},
            {"verdict", verdict_json(result.verdict)},
            {"energy_kWh", json_of(result.energy)},
            {"heaters", Json::array()},
            {"streams", Json::array()},
            {"delivery",
             {{"tap_volume_l", result.delivery.tap_volume / litre},
              {"hot_volume_l", result.delivery.hot_volume / litre},
              {"mean_return_C", in_unit(result.delivery.mean_return)}}},
            {"final", {{"mean_C", in_unit(result.final_mean)}, {"nodes_C", result.final_nodes}}},
            {"start", text_or_null(result.start)},
            {"duration_s", result.duration},
            {"solver", name_of(result.solver)},
            {"steps", result.steps},
            {"rests_on_one_seed", result.rests_on_one_seed},
            {"warnings", result.warnings}};
  for (const HeaterResult& heater : result.heaters) json["heaters"].push_back(json_of(heater));
  json["tanks"] = Json::array();
  for (const TankResult& tank : result.tanks) json["tanks"].push_back(json_of(tank));
  const auto& loop = result.circulation;
  json["circulation"] =
      loop ? Json{{"min_return_C", in_unit(loop->min_return)}, {"mean_return_C", in_unit(loop->mean_return)}} : Json();
  json["hygiene"] = result.hygiene ? json_of(*result.hygiene) : Json();
  for (const StreamResult& stream : result.streams) {
    json["streams"].push_back(
        {{"name", stream.name}, {"heat_kWh", stream.heat / kilowatt_hour}, {"final_outlet_C", stream.final_outlet}});
  }
  json.update(solar_json(result.heaters));
  json["cost"] = in_unit(result.cost);
  json["construction"] = text_or_null(result.construction);
  json["demand"] = demand_json(result.demand);
  json["measured"] = result.measured ? json_of(*result.measured, result.tanks, has_charts) : Json();
  if (has_charts && !result.warnings.empty()) json["findings"] = Json::parse(stored_findings(findings_of(result)));
  return json;
}

}  // namespace

Json verdict_json(const Verdict& verdict) {
  const std::optional<Worst>& worst = verdict.worst;
  return {{"holds", verdict.holds},
          {"min_margin_K", worst ? Json(worst->margin()) : Json()},
          {"min_supply_C", in_unit(verdict.min_supply)},
          {"first_failure_s", in_unit(verdict.first_failure)},
          {"time_below_s", verdict.time_below},
          {"volume_below_l", verdict.volume_below / litre},
          {"first_cold_s", in_unit(verdict.first_cold)},
          {"days", verdict.days},
          {"cold_days", verdict.cold_days},
          {"cold_events", verdict.cold_events},
          {"worst", worst ? Json{{"time_s", worst->time}, {"supply_C", worst->supply}, {"setpoint_C", worst->setpoint}}
                          : Json()}};
}

std::string to_json(const RunResult& result) { return json_text(json_of(result, false)); }

std::string to_charted_json(const RunResult& result) {
  return json_text(json_of(result, true), result.measured ? -1 : 2);
}

}  // namespace thermocline
