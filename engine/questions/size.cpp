#include "engine/questions/size.hpp"

#include "engine/base/strings.hpp"
#include "engine/input/document/document.hpp"
#include "engine/input/readers/read_rule.hpp"

namespace thermocline {

const Rule& find_rule(std::string_view name) {
  for (const Rule& rule : rules()) {
    if (same_keyword(rule.name, name)) return rule;
  }
  throw InputError("there is no rule " + in_quotes(name), suggestion(name, rule_names()));
}

Sizing size(std::string_view rule, const std::vector<std::string>& arguments) {
  const Rule& chosen = find_rule(rule);
  Document document;
  for (const std::string& argument : arguments) {
    const std::string_view key = trimmed(std::string_view(argument).substr(0, argument.find('=')));
    if (document.root().find(key) != nullptr)
      throw InputError(in_quotes(key) + " is given twice", "keep one of the two");
    document.set(argument);
  }
  Findings findings;
  SeriesCache cache;
  Scenario scenario;
  scenario.water = {.density = 1000, .specific_heat = rule_heat_capacity / 1000};
  Context context{.scenario = scenario, .cache = cache};
  std::optional<Sizing> sizing = apply_rule(chosen, Field(document.root(), findings), context);
  findings.conclude(document.root());
  add_warnings(*sizing, findings.warnings);
  return *sizing;
}

}  // namespace thermocline
