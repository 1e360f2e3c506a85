#include "engine/questions/margin/size_paths.hpp"

#include <cmath>

#include "engine/questions/margin/margin.hpp"

namespace thermocline {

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

}  // namespace thermocline
