#include "engine/output/json.hpp"
#include "engine/output/json_value.hpp"
#include "engine/questions/design/design.hpp"

namespace thermocline {
namespace {

using units::kilowatt;
using units::litre;

Json json_of(const Selection& selection) {
  Json values = Json::object();
  for (const auto& [path, value] : selection.values) values[path] = value;
  return {{"set", values},
          {"cost", selection.cost},
          {"price", selection.price},
          {"yearly_cost", in_unit(selection.yearly_cost)},
          {"volume_l", in_unit(selection.volume, litre)},
          {"power_kW", in_unit(selection.power, kilowatt)}};
}

Json list_of(const std::vector<Selection>& selections) {
  Json list = Json::array();
  for (const Selection& selection : selections) list.push_back(json_of(selection));
  return list;
}

}  // namespace

std::string to_json(const DesignResult& design) { return to_json(design, {}); }

std::string to_json(const DesignResult& design, const UnitChoice& choice) {
  Json json{{"name", design.name}};
  const Json best = json_of(design.best.value_or(Selection()));
  for (const auto& [key, value] : best.items()) json[key == "set" ? "best" : key] = design.best ? value : Json();
  json["reason"] = reason_json(design, choice);
  json["margin"] = design.margin ? Json::parse(to_json(*design.margin, choice)) : Json();
  json["demand"] = design.margin ? demand_json(design.margin->demand, choice) : Json();
  json["construction"] = design.margin ? text_or_null(design.margin->construction) : Json();
  json["runners_up"] = list_of(design.runners_up);
  json["front"] = list_of(design.front);
  json["rules"] = Json::array();
  for (const Design& rule : design.rules)
    json["rules"].push_back(
        {{"name", rule.name}, {"volume_l", in_unit(rule.volume, litre)}, {"power_kW", in_unit(rule.power, kilowatt)}});
  json["combinations"] = design.combinations;
  json["warnings"] = warnings_json(design, choice);
  return json_text(json);
}

}  // namespace thermocline
