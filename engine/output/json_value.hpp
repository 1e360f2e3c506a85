#pragma once

#include <nlohmann/json.hpp>
#include <optional>
#include <string>

#include "models/demand/demand.hpp"
#include "models/finding.hpp"
#include "models/units.hpp"

namespace thermocline {

using Json = nlohmann::ordered_json;

/// In a unit of `factor`, or null.
[[nodiscard]] inline Json in_unit(std::optional<double> value, double factor = 1) {
  return value ? Json(*value / factor + 0.0) : Json();
}

[[nodiscard]] inline Json text_or_null(const std::string& text) { return text.empty() ? Json() : Json(text); }

[[nodiscard]] inline std::string json_text(const Json& json, int indent = 2) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

[[nodiscard]] inline Json demand_json(const AssumedDemand& demand, const UnitChoice& choice = {}) {
  const auto if_any = [](double value) { return value > 0 ? Json(value) : Json(); };
  return {{"description", text_or_null(demand.words.text(choice))},
          {"pattern", text_or_null(demand.pattern)},
          {"building", text_or_null(demand.building)},
          {"size", if_any(demand.size)},
          {"daily_volume_l", if_any(demand.daily_volume / units::litre)}};
}

template <class Result>
[[nodiscard]] Json warnings_json(const Result& result, const UnitChoice& units) {
  return texts_of(findings_of(result), units);
}

template <class Result>
[[nodiscard]] Json reason_json(const Result& result, const UnitChoice& units) {
  return text_or_null(result.why.empty() ? result.reason : result.why.text(units));
}

}  // namespace thermocline
