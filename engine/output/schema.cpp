#include "engine/output/schema.hpp"

#include <algorithm>

#include "engine/base/quantity.hpp"
#include "engine/output/json_value.hpp"
#include "engine/questions/survey_keys.hpp"

namespace thermocline {
namespace {

Json reference_to(const std::string& form) { return {{"$ref", "#/$defs/" + form}}; }

/// A quantity needs its unit, so it is a text with a digit in it.
Json scalar_of(const KeyRecord& record) {
  const auto is_bare = [](Dimension d) {
    return d == Dimension::number || d == Dimension::count || d == Dimension::share;
  };
  const std::set<Dimension>& kinds = record.dimensions;
  if (kinds.empty() || std::all_of(kinds.begin(), kinds.end(), is_bare)) return {{"type", {"string", "number"}}};
  Json json{{"type", "string"}, {"pattern", "[0-9]"}};
  if (kinds.size() == 1) json["examples"] = {"1 " + std::string(shown_unit(*kinds.begin()).symbol)};
  return json;
}

Json schema_of(const KeyRecord& record) {
  Json choices = Json::array();
  if (!record.words.empty()) choices.push_back({{"enum", record.words}});
  if (record.is_flag) choices.push_back({{"type", "boolean"}});
  if (record.is_text || !record.dimensions.empty()) choices.push_back(scalar_of(record));
  if (record.item) choices.push_back({{"type", "array"}, {"items", schema_of(*record.item)}});
  if (record.is_open) choices.push_back({{"type", "object"}});
  if (record.entry) choices.push_back({{"type", "object"}, {"additionalProperties", schema_of(*record.entry)}});
  if (!record.children.empty() && !record.entry) {
    Json properties = Json::object();
    for (const KeyRecord& child : record.children) properties[child.key] = schema_of(child);
    choices.push_back({{"type", "object"}, {"additionalProperties", false}, {"properties", properties}});
  }
  for (const std::string& form : record.forms) choices.push_back(reference_to(form));

  Json json = Json::object();
  if (!record.description.empty()) json["description"] = record.description;
  if (choices.size() == 1) json.update(choices.front());
  if (choices.size() > 1) json["anyOf"] = choices;
  return json;
}

}  // namespace

std::string json_schema() {
  KeySurvey survey;
  survey_keys(survey);
  Json json{{"$schema", "https://json-schema.org/draft/2020-12/schema"},
            {"title", "Thermocline scenario, study, calibration or design, format 1"},
            {"anyOf",
             {reference_to("scenario"), reference_to("study"), reference_to("calibration"), reference_to("design")}}};
  for (const auto& [name, record] : survey.forms) json["$defs"][name] = schema_of(record);
  return json_text(json);
}

}  // namespace thermocline
