#include <charconv>
#include <cmath>

#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "engine/output/json.hpp"
#include "engine/output/run_json.hpp"
#include "engine/questions/compare/compare.hpp"
#include "engine/questions/curve/sizing_curve.hpp"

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
  json["limited_by"] = name_of(found.limited_by);
  json["for_the_taps"] = in_unit(found.for_the_taps, unit);
  const auto& range = found.demand_range;
  json["demand_range"] =
      range ? Json{tidy(range->first / unit), std::isinf(range->second) ? Json() : Json(tidy(range->second / unit))}
            : Json();
  json["cold_share_by_month"] = found.cold_share_by_month ? Json(*found.cold_share_by_month) : Json();
  json["period"] = found.by_month ? "month" : "year";
  json["recommended_values"] = Json::object();
  for (const auto& [path, value] : found.values) json["recommended_values"][path] = value;
  json["recommended_kW"] = in_unit(found.power, kilowatt);
}

Json json_of(const MarginResult& margin, const UnitChoice& choice) {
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
            {"reason", reason_json(margin, choice)},
            {"grids", Json::array()},
            {"grid_error", in_unit(margin.grid_error, unit.factor)},
            {"trials", Json::array()},
            {"warnings", warnings_json(margin, choice)},
            {"construction", text_or_null(margin.construction)},
            {"demand", demand_json(margin.demand, choice)},
            {"verdict", name_of(margin.verdict())}};
  if (margin.if_ordinary)
    json["recommended_if_ordinary"] =
        std::isinf(*margin.if_ordinary) ? Json() : Json(tidy(*margin.if_ordinary / unit.factor));
  if (const auto& dark = margin.without_sun) {
    json["without_sun"] = {{"required", in_unit(dark->required, unit.factor)}};
    if (margin.recommendation)
      json["without_sun"]["recommended"] = dark->recommended ? Json(tidy(*dark->recommended / unit.factor)) : Json();
  }
  if (margin.recommendation) add_recommendation(margin, unit.factor, json);
  for (const GridResult& grid : margin.grids)
    json["grids"].push_back({{"nodes", grid.nodes}, {"required", in_unit(grid.required, unit.factor)}});
  for (const Trial& trial : margin.trials)
    json["trials"].push_back(
        {{"value", trial.value / unit.factor}, {"holds", trial.holds}, {"solver", name_of(trial.solver)}});
  return json;
}

}  // namespace

std::string to_json(const MarginResult& margin, const UnitChoice& choice) { return json_text(json_of(margin, choice)); }

std::string to_json(const SizingCurve& curve, const UnitChoice& choice) {
  const auto placed = [](const PlacedDesign& design) {
    return Json{{"rule", design.name},
                {"power_kW", design.power / kilowatt},
                {"volume_l", design.volume / litre},
                {"margin_percent", in_unit(design.margin, units::percent)},
                {"outside_range", design.is_outside_range}};
  };
  Json json{{"name", curve.name},
            {"reliability_percent", tidy(curve.reliability / units::percent)},
            {"mean_load_kW", curve.mean_load / kilowatt},
            {"points", Json::array()},
            {"rules", Json::array()},
            {"given", placed(curve.given)},
            {"construction", text_or_null(curve.construction)},
            {"demand", demand_json(curve.demand, choice)},
            {"warnings", warnings_json(curve, choice)}};
  for (const SizingPoint& point : curve.points) {
    const auto& range = point.demand_range;
    json["points"].push_back(
        {{"power_kW", tidy(point.power / kilowatt)},
         {"volume_l", value_of(point.volume, litre)},
         {"volume_range", range_of(point.volume, litre)},
         {"ideal_l", point.ideal / litre},
         {"demand_range", range ? range_of(SizeRange{0, range->first, range->second}, litre) : Json()},
         {"by_reliability", Json::array()}});
    for (const ReliableSize& row : point.by_reliability) {
      json["points"].back()["by_reliability"].push_back(
          {{"reliability_percent", tidy(row.reliability / units::percent)}, {"volume_l", value_of(row.size, litre)}});
    }
  }
  for (const PlacedDesign& rule : curve.rules) json["rules"].push_back(placed(rule));
  return json_text(json);
}

std::string to_json(const MarginResult& margin) { return to_json(margin, {}); }

std::string to_json(const Comparison& comparison) { return to_json(comparison, {}); }

std::string to_json(const Comparison& comparison, const UnitChoice& choice) {
  Json json{{"name", comparison.name},
            {"rows", Json::array()},
            {"not_applicable", Json::array()},
            {"warnings", warnings_json(comparison, choice)},
            {"construction", text_or_null(comparison.construction)}};
  if (!comparison.rows.empty()) json["demand"] = demand_json(comparison.rows.front().margin.demand, choice);
  for (const ComparedDesign& row : comparison.rows) {
    const bool is_power = row.margin.dimension == Dimension::power;
    json["rows"].push_back({{"name", row.name},
                            {"is_rule", row.is_rule},
                            {"volume_l", in_unit(row.volume, litre)},
                            {"power_kW", in_unit(row.power, kilowatt)},
                            {"verdict", verdict_json(row.verdict)},
                            {"worst_shortfall_K", row.shortfall()},
                            {"required_volume_l", row.volume ? in_unit(row.margin.required, litre) : Json()},
                            {"required_power_kW", is_power ? in_unit(row.margin.required, kilowatt) : Json()},
                            {"margin_percent", in_unit(row.margin.margin(), units::percent)},
                            {"standing_loss_W", in_unit(row.standing_loss)},
                            {"margin", json_of(row.margin, choice)},
                            {"warnings", warnings_json(row, choice)},
                            {"plant_margin_percent", in_unit(row.plant_margin, units::percent)},
                            {"outside_range", row.is_outside_range}});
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
