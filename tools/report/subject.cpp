#include "tools/report/subject.hpp"

#include <algorithm>

#include "engine/base/errors.hpp"
#include "engine/base/strings.hpp"
#include "engine/output/json_value.hpp"
#include "tools/shown_units.hpp"

namespace thermocline::report {
namespace {

Json place_json(double height, std::size_t tank) { return {{"tank", tank}, {"at", height}}; }
Json place_json(const Inlet& inlet) { return place_json(inlet.height, inlet.tank); }
Json ends_json(const Coil& coil) {
  return {{"from", place_json(coil.from, coil.tank)}, {"to", place_json(coil.to, coil.tank)}};
}

/// Its lowest and highest value; null if it sets no limit.
Json extremes(const Signal& signal, double unit = 1) {
  return std::isfinite(signal.highest()) ? Json{signal.lowest() / unit, signal.highest() / unit} : Json();
}

/// As it is written; null if it is not.
Json written(const Node& root, const std::string& path) {
  const Node* node = root.find(path);
  if (node == nullptr || node->kind <= Node::Kind::null) return {};
  std::vector<std::string> items;
  for (const Node& item : node->children) items.push_back(item.text);
  if (node->kind == Node::Kind::map) return to_yaml(*node, true);
  return node->kind == Node::Kind::list ? join(items) : node->text;
}

Json tank_json(const Tank& tank) {
  const Geometry geometry(tank.shape);
  Json json{{"name", tank.name},
            {"volume", tank.shape.volume / units::litre},
            {"count", tank.count},
            {"height", geometry.height()},
            {"lies", tank.shape.orientation == Orientation::horizontal},
            {"role", std::array{"series", "loop", "buffer"}.at(static_cast<std::size_t>(tank.role))},
            {"construction", name_of(tank.construction)},
            {"ua", tank.ua},
            {"inlet", tank.inlet.height},
            {"outlet", tank.outlet}};
  if (tank.inside) json["inside"] = {{"tank", tank.inside->tank}, {"from", tank.inside->from}, {"to", tank.inside->to}};
  return json;
}

Json route_json(const Via& via) {
  if (const auto* element = std::get_if<ViaElement>(&via)) {
    return {{"type", element->up_to ? "wrap" : "element"},
            {"from", place_json(element->at, element->tank)},
            {"to", place_json(element->up_to.value_or(element->at), element->tank)}};
  }
  if (const auto* coiled = std::get_if<ViaCoil>(&via)) {
    Json json = ends_json(coiled->coil);
    json["type"] = "coil";
    return json;
  }
  const ChargeLoop* loop = loop_of(via);
  if (loop == nullptr) return {{"type", "inline"}};
  return {{"type", std::holds_alternative<ViaDirect>(via) ? "direct" : "exchanger"},
          {"from", place_json(loop->from, loop->from_tank)},
          {"to", place_json(loop->to)}};
}

Json heater_json(const Heater& heater, bool has_store, const Node& root, const std::string& path) {
  Json json{{"name", heater.name},
            {"source", written(root, path + ".source.type")},
            {"power", extremes(heater.source.power, units::kilowatt)},
            {"supply", extremes(heater.source.supply)},
            {"via", route_json(has_store ? heater.via : ViaInline())},
            {"windows", written(root, path + ".control.windows")}};
  const auto* pump = std::get_if<HeatPump>(&heater.source.conversion);
  if (const auto* map = pump != nullptr ? std::get_if<PerformanceMap>(&pump->performance) : nullptr;
      map != nullptr && json["power"].is_null()) {
    const auto [least, most] = std::minmax_element(map->capacity.begin(), map->capacity.end());
    json["power"] = {*least / units::kilowatt, *most / units::kilowatt};
  }
  if (const Collector* collector = heater.source.collector()) json["area"] = collector->area;
  if (const auto* buffer = std::get_if<FromBuffer>(&heater.source.conversion))
    json["buffer"] = {{"from", place_json(buffer->from.height, buffer->from.tank)}, {"to", place_json(buffer->to)}};
  if (const auto& thermostat = heater.control.thermostat) {
    json["sensor"] = place_json(thermostat->sensor, thermostat->sensor_tank);
    if (thermostat->has_two_sensors())
      json["off_sensor"] = place_json(thermostat->off_sensor, thermostat->off_sensor_tank);
    if (!thermostat->is_switched_off() && heater.source.is_on_demand())
      json["thresholds"] = Json::array({extremes(thermostat->on_below), extremes(thermostat->off_above)});
  }
  if (heater.control.disinfection) json["disinfection"] = heater.control.disinfection->temperature;
  return json;
}

Json delivery_json(const Scenario& scenario) {
  const auto* coiled = std::get_if<CoilDelivery>(&scenario.delivery);
  Json json = coiled != nullptr ? ends_json(coiled->coil) : Json::object();
  json["type"] = std::array{"valve", "direct", "exchanger", "exchanger", "coil", "none"}.at(scenario.delivery.index());
  json["temperature"] = extremes(scenario.delivery_temperature.value_or(infinity));
  return json;
}

Json taps_json(const Node& root) {
  const Node* demand = root.find("demand");
  const Node* file = root.find("demand.profile.file");
  const Node* draws = root.find("demand.draws");
  return {
      {"standard",
       written(root, demand != nullptr && demand->kind == Node::Kind::scalar ? "demand" : "demand.standard")},
      {"file", file != nullptr ? text_or_null(std::filesystem::path(file->text).filename().string()) : Json()},
      {"draws", draws != nullptr ? draws->children.size() : 0},
      {"flats", written(root, root.find("demand.random.flats") != nullptr ? "demand.random.flats" : "demand.flats")},
      {"is_random", !written(root, "demand.random").is_null()}};
}

/// `root` is the document that is described, of which `scenario` need only have the plant.
std::string plant_json(const Scenario& scenario, const Node& root) {
  Json json{{"tanks", Json::array()},
            {"heaters", Json::array()},
            {"streams", Json::array()},
            {"delivery", delivery_json(scenario)},
            {"demand", taps_json(root)},
            {"demand_in_words", shown::text(scenario.demand.assumed.words)},
            {"cold_water", extremes(scenario.cold_water)},
            {"ambient", extremes(scenario.ambient)},
            {"setpoint", extremes(scenario.require.setpoint.value_or(infinity))},
            {"duration", scenario.simulation.duration}};
  for (const Tank& tank : scenario.stores()) json["tanks"].push_back(tank_json(tank));
  for (const Heater& heater : scenario.heaters) {
    json["heaters"].push_back(
        heater_json(heater, scenario.has_store(), root, "heaters." + std::to_string(json["heaters"].size())));
  }
  for (const Stream& stream : scenario.streams) {
    json["streams"].push_back({{"name", stream.name},
                               {"to", place_json(stream.enters)},
                               {"from", place_json(stream.leaves, stream.leaves_tank)}});
  }
  if (const auto& loop = scenario.circulation) {
    json["circulation"] = {{"flow", extremes(loop->flow, units::litre_per_hour)},
                           {"ua", loop->ua},
                           {"to", stores_drinking_water(scenario.delivery) ? place_json(loop->to) : Json()},
                           {"windows", written(root, "circulation.windows")}};
  }
  return json_text(json, -1);
}

}  // namespace

Subject Subject::of(const ResolvedScenario& resolved) {
  return {to_yaml(resolved.document.root()), plant_json(resolved.scenario, resolved.document.root())};
}

Subject Subject::stored(const std::string& yaml) {
  // The demand's file is not needed unless a rule has sized the plant by it.
  for (const bool keeps_demand : {yaml.find("size_by") != std::string::npos, true}) {
    try {
      const Document whole = Document::parse(yaml);
      Document plant = whole;
      if (!keeps_demand) {
        for (const std::string& path : tank_paths(plant)) plant.erase(path + ".initial");
        plant.erase("demand");
        plant.erase("measured");
      }
      return {yaml, plant_json(read_scenario(std::move(plant)), whole.root())};
    } catch (const InputError&) {
      continue;
    }
  }
  return {yaml};
}

}  // namespace thermocline::report
