#include "engine/output/json.hpp"

#include <charconv>

#include "engine/base/calendar.hpp"
#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/series/summary.hpp"
#include "engine/output/csv.hpp"
#include "engine/output/json_value.hpp"
#include "engine/questions/compare/compare.hpp"
#include "engine/questions/size.hpp"

namespace thermocline {
namespace {

using units::kilowatt;
using units::kilowatt_hour;
using units::litre;

/// A rounded figure, without the noise that its way through SI has left in the last bits.
double tidy(double value) {
  const std::string text = number_text(value, 12);
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

Json json_of(const Verdict& verdict) {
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

Json json_of(const Ledger& energy) {
  Json json;
  for (const auto& [name, entry] : ledger_entries) json[std::string(name)] = energy.*entry / kilowatt_hour + 0.0;
  return json;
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
          {"loss_kWh", tank.loss / kilowatt_hour},
          {"final", {{"mean_C", tank.final_mean}, {"nodes_C", tank.final_nodes}}}};
}

Json json_of(const HygieneResult& hygiene) {
  Json json{{"holds", hygiene.holds},
            {"rule", hygiene.rule.empty() ? Json() : Json(hygiene.rule)},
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

Json range_of(const std::optional<SizeRange>& size, double unit) {
  return size ? Json{tidy(size->low / unit), tidy(size->high / unit)} : Json();
}

Json value_of(const std::optional<SizeRange>& size, double unit) {
  return size ? Json(tidy(size->value / unit)) : Json();
}

void add_recommendation(const MarginResult& margin, double unit, Json& json) {
  const Recommendation& found = *margin.recommendation;
  json["recommended"] = value_of(found.size, unit);
  json["recommended_range"] = range_of(found.size, unit);
  json["recommended_margin_percent"] = in_unit(margin.recommended_margin(), units::percent);
  json["enough"] = margin.is_enough();
  json["basis"] = found.size ? Json(found.basis) : Json();
  json["demand_kind"] =
      std::array{"event", "repeating", "measured", "random"}.at(static_cast<std::size_t>(found.demand));
  json["reliability_percent"] = tidy(found.reliability / units::percent);
  json["allowances"] = Json::array();
  for (const Allowance& allowance : found.allowances)
    json["allowances"].push_back({{"cause", allowance.cause}, {"amount", allowance.amount / unit + 0.0}});
  json["by_reliability"] = Json::array();
  for (const ReliableSize& row : found.by_reliability) {
    json["by_reliability"].push_back({{"reliability_percent", tidy(row.reliability / units::percent)},
                                      {"size", value_of(row.size, unit)},
                                      {"range", range_of(row.size, unit)}});
  }
  json["sampled_days"] = found.sampled_days;
  json["missing_kWh_per_day"] = in_unit(found.missing_heat, kilowatt_hour / units::day);
}

Json json_of(const MarginResult& margin) {
  const ShownUnit unit = shown_unit(margin.dimension);
  Json json{{"name", margin.name},
            {"vary", margin.vary},
            {"unit", unit.symbol},
            {"given", margin.given / unit.factor},
            {"holds", margin.holds},
            {"required", in_unit(margin.required, unit.factor)},
            {"margin_percent", in_unit(margin.margin(), units::percent)},
            {"fails_at", in_unit(margin.fails_at, unit.factor)},
            {"confirmed_by", margin.confirmed ? Json("cvode") : Json()},
            {"monotonic", margin.is_monotonic()},
            {"also_holds_at", in_unit(margin.also_holds_at, unit.factor)},
            {"also_fails_at", in_unit(margin.also_fails_at, unit.factor)},
            {"reason", margin.reason.empty() ? Json() : Json(margin.reason)},
            {"grids", Json::array()},
            {"grid_error", in_unit(margin.grid_error, unit.factor)},
            {"trials", Json::array()},
            {"warnings", margin.warnings}};
  if (margin.recommendation) add_recommendation(margin, unit.factor, json);
  for (const GridResult& grid : margin.grids)
    json["grids"].push_back({{"nodes", grid.nodes}, {"required", in_unit(grid.required, unit.factor)}});
  for (const Trial& trial : margin.trials)
    json["trials"].push_back(
        {{"value", trial.value / unit.factor}, {"holds", trial.holds}, {"solver", name_of(trial.solver)}});
  return json;
}

}  // namespace

std::string to_json(const RunResult& result) {
  Json json{{"name", result.name},
            {"verdict", json_of(result.verdict)},
            {"energy_kWh", json_of(result.energy)},
            {"heaters", Json::array()},
            {"streams", Json::array()},
            {"delivery",
             {{"tap_volume_l", result.delivery.tap_volume / litre},
              {"hot_volume_l", result.delivery.hot_volume / litre},
              {"mean_return_C", in_unit(result.delivery.mean_return)}}},
            {"final", {{"mean_C", in_unit(result.final_mean)}, {"nodes_C", result.final_nodes}}},
            {"start", result.start.empty() ? Json() : Json(result.start)},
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
  return json_text(json);
}

std::string to_json(const Sizing& sizing) {
  Json json{{"rule", sizing.rule}, {"source", find_rule(sizing.rule).source}};
  if (sizing.volume) json["volume_l"] = *sizing.volume / litre;
  if (sizing.power) json["power_kW"] = *sizing.power / kilowatt;
  Json steps = Json::array();
  for (const WorkingStep& step : sizing.steps) {
    const ShownUnit unit = shown_unit(step.dimension);
    json[step.name + unit_suffix(unit.symbol)] = step.value / unit.factor;
    steps.push_back(
        {{"name", step.name}, {"value", step.value / unit.factor}, {"unit", unit.symbol}, {"formula", step.formula}});
  }
  json["steps"] = steps;
  json["warnings"] = sizing.warnings;
  return json_text(json);
}

std::string to_json(const std::vector<Rule>& rules) {
  Json list = Json::array();
  for (const Rule& rule : rules) {
    Json inputs = Json::array();
    for (const Parameter& input : rule.parameters) {
      const bool required = input.fallback == Parameter::required;
      inputs.push_back({{"name", input.name},
                        {"required", required},
                        {"default", required || input.fallback.empty() ? Json() : Json(input.fallback)},
                        {"unit", shown_unit(input.dimension).symbol},
                        {"choices", input.words},
                        {"help", input.help}});
    }
    list.push_back({{"rule", rule.name}, {"summary", rule.summary}, {"source", rule.source}, {"inputs", inputs}});
  }
  return json_text({{"rules", list}});
}

std::string to_json(const Series& profile) {
  const ProfileSummary summary = summarise(profile);
  const bool is_heat = profile.measure == Measure::power;
  const std::string suffix = is_heat ? "_kWh" : "_l";
  const double unit = amount_unit(profile).factor;
  std::vector<std::string> warnings = profile.warnings;
  warnings.insert(warnings.end(), summary.suspicions.begin(), summary.suspicions.end());
  Json json{{"format", profile.format},
            {"columns", profile.columns},
            {"column", profile.value_column},
            {"unit", profile.unit},
            {"time", profile.time_column.empty() ? Json() : Json(profile.time_column)},
            {"rows", profile.rows},
            {"step_s", profile.step},
            {"regular", profile.is_regular},
            {"start", profile.start ? Json(iso_text(*profile.start)) : Json()},
            {"duration_s", profile.duration},
            {"total" + suffix, summary.total / unit},
            {"mean_day" + suffix, summary.mean_day / unit},
            {"peak_hour" + suffix, summary.peak_hour / unit},
            {"peak_hour_start_s", summary.peak_hour_start},
            {"hours" + suffix, Json::array()},
            {"gaps", profile.gaps},
            {"missing_s", profile.missing_time},
            {"empty_cells", profile.empty_cells},
            {"negative_values", profile.negative_values},
            {"warnings", warnings}};
  for (const double amount : summary.hours) json["hours" + suffix].push_back(amount / unit);
  if (profile.measure == Measure::mass_flow) json["total_kg"] = summary.total;
  return json_text(json);
}

std::string to_json(const MarginResult& margin) { return json_text(json_of(margin)); }

std::string to_json(const Comparison& comparison) {
  Json json{{"name", comparison.name},
            {"rows", Json::array()},
            {"not_applicable", Json::array()},
            {"warnings", comparison.warnings}};
  for (const ComparedDesign& row : comparison.rows) {
    const bool is_power = row.margin.dimension == Dimension::power;
    json["rows"].push_back({{"name", row.name},
                            {"is_rule", row.is_rule},
                            {"volume_l", in_unit(row.volume, litre)},
                            {"power_kW", in_unit(row.power, kilowatt)},
                            {"verdict", json_of(row.verdict)},
                            {"worst_shortfall_K", row.shortfall()},
                            {"required_volume_l", row.volume ? in_unit(row.margin.required, litre) : Json()},
                            {"required_power_kW", is_power ? in_unit(row.margin.required, kilowatt) : Json()},
                            {"margin_percent", in_unit(row.margin.margin(), units::percent)},
                            {"standing_loss_W", in_unit(row.standing_loss)},
                            {"margin", json_of(row.margin)},
                            {"warnings", row.warnings}});
    if (!row.margin.recommendation) continue;
    Json& added = json["rows"].back();
    const Json recommended = added["margin"]["recommended"];
    added["recommended_volume_l"] = row.volume ? recommended : Json();
    added["recommended_power_kW"] = is_power ? recommended : Json();
    added["recommended_margin_percent"] = in_unit(row.margin.recommended_margin(), units::percent);
    added["enough"] = row.margin.is_enough();
  }
  for (const SkippedRule& rule : comparison.skipped)
    json["not_applicable"].push_back({{"name", rule.name}, {"reason", rule.reason}});
  return json_text(json);
}

}  // namespace thermocline
