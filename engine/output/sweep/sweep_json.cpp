#include "engine/output/json.hpp"
#include "engine/output/json_value.hpp"
#include "engine/questions/sweep/summary.hpp"
#include "models/units.hpp"

namespace thermocline {
namespace {

Json place_json(const SweepLayout& groups, std::size_t index) {
  Json json = Json::object();
  const std::vector<std::size_t> place = groups.place_of(index);
  for (std::size_t axis = 0; axis < place.size(); ++axis) {
    for (const Coordinate& coordinate : groups.axes[axis].coordinates)
      json[coordinate.path] = coordinate.label(place[axis]);
  }
  return json;
}

Json json_of(const Reliability& reliability) {
  // The file has them all.
  constexpr std::size_t most_listed = 1000;
  Json json{{"seeds", reliability.seeds},
            {"target_percent", reliability.groups.reliability / units::percent},
            {"shortfall", Json::array()},
            {"required", Json::array()}};
  for (std::size_t i = 0; i < std::min(reliability.shortfall.size(), most_listed); ++i) {
    const Estimate& risk = reliability.shortfall[i];
    json["shortfall"].push_back({{"at", place_json(reliability.groups, i)},
                                 {"probability", risk.value},
                                 {"low", risk.low},
                                 {"high", risk.high}});
  }
  for (std::size_t i = 0; i < std::min(reliability.required.size(), most_listed); ++i) {
    json["required"].push_back({{"at", place_json(reliability.required_groups, i)},
                                {"value", reliability.required[i]},
                                {"unit", reliability.required_unit}});
  }
  return json;
}

}  // namespace

std::string to_json(const SweepSummary& summary) {
  const Audit& audit = summary.audit;
  return json_text({{"name", summary.name},
                    {"file", summary.file},
                    {"cases", summary.cases},
                    {"holding", summary.holding},
                    {"failing", summary.failing},
                    {"errors", summary.errors},
                    {"first_error", summary.errors > 0 ? Json(summary.first_error) : Json()},
                    {"resumed", summary.resumed},
                    {"audit",
                     {{"cases", audit.cases},
                      {"max_margin_difference_K", audit.margin},
                      {"max_supplied_difference_percent", audit.supplied / units::percent},
                      {"max_required_difference_percent", audit.required / units::percent},
                      {"flipped_cases", audit.flips}}},
                    {"reliability", summary.reliability ? json_of(*summary.reliability) : Json()},
                    {"warnings", summary.warnings},
                    {"construction", text_or_null(summary.construction)},
                    {"demand", {{"description", text_or_null(summary.demand)}}}});
}

}  // namespace thermocline
