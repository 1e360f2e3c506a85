#include <cmath>

#include "engine/base/quantity.hpp"
#include "engine/output/json.hpp"
#include "engine/output/json_value.hpp"
#include "engine/questions/calibrate/calibrate.hpp"

namespace thermocline {
namespace {

Json json_of(const Node& node) {
  if (node.kind == Node::Kind::scalar) return node.text;
  if (node.kind < Node::Kind::scalar) return {};
  Json json = node.kind == Node::Kind::map ? Json::object() : Json::array();
  for (const Node& child : node.children) {
    if (node.kind == Node::Kind::map) json[child.key] = json_of(child);
    if (node.kind == Node::Kind::list) json.push_back(json_of(child));
  }
  return json;
}

}  // namespace

std::string to_json(const Calibration& calibration) {
  Json json{{"name", calibration.name},     {"set", Json::object()},
            {"rms_K", calibration.rms},     {"check_rms_K", in_unit(calibration.check_rms)},
            {"values", Json::array()},      {"correlations", calibration.correlations},
            {"runs", Json::array()},        {"construction", text_or_null(calibration.construction)},
            {"trials", calibration.trials}, {"warnings", calibration.warnings}};
  for (const auto& [path, yaml] : calibration.set) {
    Document holder;
    holder.set("value=" + yaml);
    json["set"][path] = json_of(*holder.root().find("value"));
  }
  for (const FittedValue& value : calibration.values) {
    const ShownUnit unit = shown_unit(value.dimension);
    json["values"].push_back(
        {{"path", value.path},
         {"unit", unit.symbol},
         {"value", value.value / unit.factor},
         {"uncertainty", std::isinf(value.uncertainty) ? Json() : Json(value.uncertainty / unit.factor)},
         {"range", {value.from / unit.factor, value.to / unit.factor}},
         {"is_on_bound", value.is_on_bound}});
  }
  for (const ScoredRun& run : calibration.runs) {
    json["runs"].push_back({{"name", run.name},
                            {"is_check", run.is_check},
                            {"start_rms_K", run.start_rms},
                            {"rms_K", run.rms},
                            {"supply_rms_K", in_unit(run.supply_rms)}});
  }
  return json_text(json);
}

}  // namespace thermocline
