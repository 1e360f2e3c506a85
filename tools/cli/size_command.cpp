#include "engine/base/strings.hpp"
#include "engine/output/json.hpp"
#include "engine/questions/size.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/terminal.hpp"
#include "tools/shown_units.hpp"

namespace thermocline::cli {
namespace {

void list_rules() {
  TextTable table("ll");
  for (const Rule& rule : rules()) table.add({styled(rule.name, Style::bold), std::string(rule.summary)});
  table.print();
  say("\n\"thermocline size RULE --help\" lists a rule's inputs.");
}

void print_sizing(const Sizing& sizing) {
  std::vector<std::string> answer;
  if (sizing.volume) answer.push_back(shown::quantity(*sizing.volume, Dimension::volume, 5));
  if (sizing.power) answer.push_back(shown::quantity(*sizing.power, Dimension::power, 5));
  if (answer.empty())
    answer.push_back(shown::quantity(sizing.value_of("daily_volume"), Dimension::volume, 5) + " a day");
  say(styled(join(answer), Style::bold) + "  by " + sizing.rule + "\n");
  TextTable table("lrll");
  for (const WorkingStep& step : sizing.steps) {
    const shown::Conversion unit = shown::conversion(step.dimension);
    table.add({step.name, number_text(unit(step.value), 5), std::string(unit.to), styled(step.formula, Style::faint)});
  }
  table.print();
  say("\nSource: " + std::string(find_rule(sizing.rule).source));
}

}  // namespace

ExitStatus rule_help_command(const Options& options) {
  const Rule& rule = find_rule(options.input);
  say(styled(rule.name, Style::bold) + "  " + std::string(rule.summary) + "\n");
  TextTable table("lll");
  table.header({"input", "default", "meaning"});
  for (const Parameter& input : rule.parameters) {
    const std::string choices = input.words.empty() ? "" : ": " + join(input.words);
    table.add({std::string(input.name), std::string(input.fallback), std::string(input.help) + choices});
  }
  table.print();
  say("\nSource: " + std::string(rule.source));
  return done;
}

ExitStatus size_command(const Options& options) {
  if (options.input.empty()) {
    present(options.json, to_json(rules()), [&] { list_rules(); });
    return done;
  }
  std::vector<std::string> arguments = options.arguments;
  arguments.insert(arguments.end(), options.assignments.begin(), options.assignments.end());
  const Sizing sizing = size(options.input, arguments);
  present(options.json, to_json(sizing), [&] { print_sizing(sizing); });
  warn(sizing.findings);
  return done;
}

}  // namespace thermocline::cli
