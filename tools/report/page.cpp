#include "tools/report/page.hpp"

#include <fmt/format.h>

#include "engine/base/amounts.hpp"
#include "engine/base/errors.hpp"
#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "engine/base/version.hpp"
#include "engine/output/json.hpp"
#include "tools/embedded.hpp"
#include "tools/report/report.hpp"
#include "tools/shown_units.hpp"

namespace thermocline::report {
namespace {

/// A stored run has its warnings as values too, since it may be shown in other units than it was run in.
void word_stored_findings(Json& result) {
  if (!result.contains("findings")) return;
  const std::vector<Finding> findings = restored_findings(json_text(result["findings"]));
  if (!findings.empty()) result["warnings"] = texts_of(findings, shown::in_chosen_units);
  result.erase("findings");
}

}  // namespace

std::string page(std::string_view kind, const std::string& result, const Subject& subject, Json data) {
  constexpr std::size_t longest_inputs = 200'000;
  const std::string& inputs = subject.inputs;
  data["inputs"] = inputs.size() > longest_inputs
                       ? inputs.substr(0, inputs.rfind('\n', longest_inputs)) + "\n# … cut short here"
                       : inputs;
  data["result"] = Json::parse(result, nullptr, false);
  if (!data["result"].is_object()) throw InputError("the stored result is damaged", "repeat the run that wrote it");
  word_stored_findings(data["result"]);
  data["plant"] = Json::parse(subject.plant);
  data["version"] = version();
  data["units"] = Json::object();
  for (const shown::Conversion& unit : shown::conversions())
    data["units"][std::string(unit.from)] = {{"name", unit.to}, {"factor", unit.factor}, {"offset", unit.offset}};

  std::string script;
  std::vector<std::string> parts{"words", "page", "charts", "plant", "drawing"};
  if (kind == "run") parts.insert(parts.end(), {"time", "run_rows", "run_charts"});
  parts.emplace_back(kind);
  for (const std::string& part : parts) script += embedded_file(part + ".js");
  // With no "<" in it, the data cannot end its own element. Source maps are not there to be asked for.
  const std::string json = replaced(json_text(data, -1), "<", "\\u003c");
  const std::string charts = replaced(std::string(embedded_file("chart.min.js")), "sourceMappingURL", "");
  return fmt::format(fmt::runtime(embedded_file("page.html")), fmt::arg("style", embedded_file("page.css")),
                     fmt::arg("data", json), fmt::arg("charts", charts), fmt::arg("script", script));
}

std::string margin_page(const MarginResult& margin, const std::vector<CurvePoint>& curve, const Subject& subject) {
  Json points = Json::array();
  for (const CurvePoint& point : curve) {
    points.push_back({{"x", point.value / shown_unit(margin.dimension).factor},
                      {"y", rounded(point.least_margin)},
                      {"holds", point.holds}});
  }
  return page("margin", to_json(margin, shown::in_chosen_units), subject, {{"curve", points}});
}

std::string answer_page(std::string_view kind, const std::string& result, const Subject& subject) {
  return page(kind, result, subject, {{"curve", Json::array()}});
}

std::string comparison_page(const std::string& result, const Subject& subject) {
  return page("comparison", result, subject);
}

std::string design_page(const std::string& result, const Subject& subject) { return page("design", result, subject); }

}  // namespace thermocline::report
