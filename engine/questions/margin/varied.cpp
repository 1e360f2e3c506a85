#include "engine/questions/margin/varied.hpp"

#include <algorithm>

#include "engine/base/errors.hpp"
#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"

namespace thermocline {
namespace {

/// Calls `visit` with each child of a node, and its path.
template <class Visit>
void each_child(const Node& node, const std::string& path, const Visit& visit) {
  std::size_t index = 0;
  for (const Node& child : node.children)
    visit(child,
          (path.empty() ? "" : path + ".") + (node.kind == Node::Kind::list ? std::to_string(index++) : child.key));
}

bool is_rating(const Node& node) { return same_keyword(node.key, "rating") && node.kind == Node::Kind::scalar; }

void list_sizes(const Node& node, const std::string& path, std::vector<std::string>& paths) {
  using enum Dimension;
  if (node.key == "map") return paths.push_back(path + ".scale");
  const bool is_size =
      (node.dimension == volume || node.dimension == power || node.dimension == flow) && node.value > 0;
  if ((is_size || is_rating(node)) && !path.starts_with("demand") && path != "total_volume") paths.push_back(path);
  each_child(node, path, [&](const Node& child, const std::string& below) { list_sizes(child, below, paths); });
}

[[noreturn]] void refuse(const ResolvedScenario& resolved, const std::string& path) {
  std::vector<std::string> paths{std::string(whole_plant)};
  list_sizes(resolved.document.root(), {}, paths);
  throw InputError(in_quotes(path) + " cannot be varied: it is not a single value above zero in this scenario",
                   suggestion(path, paths));
}

/// A rating holds at the coil's own flow unless it says otherwise, so each trial would get another coil.
void refuse_to_resize_coil(const Document& document, const ResolvedScenario& resolved, const std::string& path) {
  if (!lower_case(path).ends_with("via.flow")) return;
  const std::string rated = path.substr(0, path.rfind('.')) + ".rating_flow";
  const Node* assumed = resolved.document.root().find(rated);
  if (assumed != nullptr && assumed->dimension && document.root().find(rated) == nullptr) {
    throw InputError(in_quotes(path) + " cannot be varied: the coil's rating would then hold at every flow",
                     "give the datasheet's flow, as " + printable(rated) + "=" + assumed->text);
  }
}

}  // namespace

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

std::string path_to_vary(const Document& document, const std::string& path) {
  return path == "tank.volume" && tank_paths(document) != std::vector<std::string>{"tank"} ? std::string(all_volumes)
                                                                                           : path;
}

const Node& varied_value(const ResolvedScenario& resolved, const std::string& path) {
  const Node* node = resolved.document.root().find(stored_path(path_to_vary(resolved.document, path)));
  if (node == nullptr || !node->dimension || node->dimension == Dimension::count || !(node->value > 0))
    refuse(resolved, path);
  return *node;
}

Varied::Varied(const Document& document, const ResolvedScenario& resolved, const std::string& path) {
  const Node& root = resolved.document.root();
  const std::size_t star = path.find(".*.");
  if (path == whole_plant) {
    if (resolved.scenario.has_store()) {
      const std::string volume = volume_path(document, resolved.scenario);
      add(root.find(stored_path(volume)), volume);
    }
    for (const std::string section : {"heaters", "delivery"}) add_plant(document, *root.find(section), section);
  } else if (const Node* list = root.find(path.substr(0, star));
             star != std::string::npos && path != all_volumes && list != nullptr) {
    each_child(*list, path.substr(0, star), [&](const Node& /*entry*/, const std::string& entry) {
      add(root.find(entry + path.substr(star + 2)), entry + path.substr(star + 2));
    });
  } else {
    add(root.find(stored_path(path)), path);
  }
  if (parts_.empty()) refuse(resolved, path);
  if (path == whole_plant) return;
  for (const Part& part : parts_) refuse_to_resize_coil(document, resolved, part.path);
  given_ = parts_.front().value;
  dimension_ = parts_.front().dimension;
}

void Varied::add(const Node* node, const std::string& path) {
  if (node == nullptr) return;
  if (const std::size_t at = lower_case(node->text).find(" at "); is_rating(*node) && at != std::string::npos) {
    parts_.push_back(
        {path, parse_quantity(node->text.substr(0, at), Dimension::power), Dimension::power, node->text.substr(at)});
  } else if (node->dimension && node->dimension != Dimension::count && node->value > 0) {
    parts_.push_back({path, node->value, *node->dimension});
  }
}

/// What is left to a default follows the values that are stated.
void Varied::add_plant(const Document& document, const Node& node, const std::string& path) {
  using enum Dimension;
  const auto is_key = [&](std::string_view key) { return same_keyword(node.key, key); };
  if (is_key("control") || is_key("tariff") || is_key("size_by") || is_key("standby")) return;
  const bool is_stated = document.root().find(path) != nullptr || node.kind == Node::Kind::absent;
  const Node* file = node.find("file");
  const bool has_file = file != nullptr && file->kind == Node::Kind::scalar && node.find("scale") != nullptr;
  if ((is_key("map") && node.kind == Node::Kind::map) || has_file) {
    const double scale = node.find("scale")->value;
    return parts_.push_back({path + ".scale", scale > 0 ? scale : 1, number});
  }
  const bool grows = node.dimension == power || node.dimension == flow || node.dimension == conductance ||
                     node.dimension == area || node.dimension == volume ||
                     (node.dimension == length && is_key("length"));
  if (is_stated && (grows || is_rating(node))) add(&node, path);
  each_child(node, path, [&](const Node& child, const std::string& below) { add_plant(document, child, below); });
}

std::string Varied::text(double size) const { return quantity_text(size, dimension_, size == given_ ? 12 : 5); }

std::vector<std::pair<std::string, std::string>> Varied::at(double size) const {
  const double factor = parse_quantity(text(size), dimension_) / given_;
  std::vector<std::pair<std::string, std::string>> values;
  for (const Part& part : parts_)
    values.emplace_back(part.path, quantity_text(part.value * factor, part.dimension, 12) + part.rest);
  return values;
}

}  // namespace thermocline
