#include <algorithm>
#include <array>

#include "engine/base/errors.hpp"
#include "engine/base/strings.hpp"
#include "engine/output/schema.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/terminal.hpp"
#include "tools/embedded.hpp"

namespace thermocline::cli {
namespace {

struct Starter {
  std::string_view kind;
  std::string_view content;
};

constexpr auto starters = std::to_array<Starter>({
    {"electric", "an electric water heater on a standard tapping cycle"},
    {"heat-pump", "an air-source heat pump from its datasheet, with a backup element"},
    {"boiler", "a boiler that charges a coil with priority over space heating"},
    {"substation", "district heating through a plate exchanger, with circulation"},
    {"booster-primary", "a micro-booster whose store holds network water"},
    {"booster-secondary", "a micro-booster whose store holds drinking water"},
    {"instantaneous", "an exchanger with no store"},
    {"flats", "a block of flats under random draws, set up for \"compare\""},
    {"series", "two stores in series, charged in one pass"},
    {"preheat", "a preheat tank ahead of an electric store"},
    {"swing", "a central heat pump with a swing tank and a mixing valve"},
    {"loop-tank", "a store with a parallel tank for the circulation"},
    {"buffer", "a buffer that feeds a store through its coil"},
    {"tank-in-tank", "a store that stands in a buffer"},
    {"inline", "an instantaneous heater after a store"},
    {"station", "parallel buffers and a fresh-water station, judged by W 551"},
    {"study", "a sweep over volumes and seeds, for \"sweep\""},
    {"calibration", "a fit to measured runs, for \"calibrate\""},
    {"design", "catalogues and ranges to choose from, for \"design\""},
    {"schema", "the JSON Schema of these files, for an editor"},
});

}  // namespace

ExitStatus new_command(const Options& options) {
  std::vector<std::string> kinds;
  TextTable table("ll");
  for (const Starter& starter : starters) {
    kinds.emplace_back(starter.kind);
    table.add({styled(starter.kind, Style::bold), std::string(starter.content)});
  }
  if (options.input.empty()) {
    table.print();
    return done;
  }
  const auto kind = std::find_if(kinds.begin(), kinds.end(),
                                 [&](const std::string& name) { return same_keyword(name, options.input); });
  if (kind == kinds.end())
    throw InputError("there is no starter " + in_quotes(options.input), suggestion(options.input, kinds));
  const std::string text = *kind == "schema" ? json_schema() + "\n" : std::string(embedded_file(*kind + ".yaml"));
  if (options.output.empty()) {
    say(trimmed(text));
  } else if (std::filesystem::exists(options.output)) {
    throw InputError(options.output, 0, "the file exists already, and is left as it is", "choose another name");
  } else {
    write_text_file(options.output, text);
  }
  return done;
}

}  // namespace thermocline::cli
