#include "engine/input/readers/read_scenario.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/base/calendar.hpp"
#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/readers/read_exchanger.hpp"
#include "engine/input/readers/read_format.hpp"
#include "engine/input/readers/read_rule.hpp"
#include "engine/input/readers/read_signal.hpp"
#include "engine/scenario/charged_start.hpp"

namespace thermocline {
namespace {

/// More heaters or streams than any one tank has.
constexpr std::size_t most_parts = 100;

std::vector<Field> parts_of(Field list) {
  std::vector<Field> items = list.items();
  if (items.size() <= most_parts) return items;
  list.fail("has more than the limit of 100 entries", "merge some of them");
  return {};
}

Requirement read_requirement(Field field, Context& context) {
  Requirement requirement;
  const Field setpoint = field["setpoint"].or_default("tap");
  if (!setpoint.is_word("tap"))
    requirement.setpoint = read_signal(setpoint, Dimension::temperature, range::water, context);
  requirement.tolerance = field["tolerance"].or_default("0.05 K").quantity(Dimension::temperature_difference, {0, 100});
  if (const Field reliability = field["reliability"]; reliability.given())
    requirement.reliability = reliability.quantity(Dimension::share, {0.5, 1});
  return requirement;
}

void read_tankless_heater(Field field, Heater& heater, Context& context) {
  const Field via = field["via"];
  auto* delivery = std::get_if<Instantaneous>(&context.scenario.delivery);
  if (via.given() && via["type"].or_default("exchanger").choice({"direct", "exchanger"}) == 1U && delivery != nullptr) {
    delivery->through = read_tap_exchanger(via, "primary_flow", context);
  } else if (std::holds_alternative<DistrictHeating>(heater.source.conversion)) {
    via.fail("must be an exchanger: network water is not drinking water",
             "add {type: exchanger, rating: 50 kW at 65/25/10/55 °C}");
  }
  if (std::isinf(heater.source.supply.highest())) {
    heater.source.supply = field["source"]["supply"].or_default("80 °C").quantity(Dimension::temperature, range::water);
  }
  const Field control = field["control"].or_default("always");
  if (!control.is_word("always"))
    control.fail("has no tank to watch", "leave it out: the heater runs whenever a tap is open");
}

void read_heaters(Field list, Context& context) {
  const std::vector<Field> fields = parts_of(list);
  std::vector<std::string> names;
  for (const Field& field : fields) {
    const std::string name = field["name"].or_default(fmt::format("heater {}", names.size() + 1)).text();
    if (std::find(names.begin(), names.end(), name) != names.end())
      field["name"].fail("is that of another heater too", "give each its own");
    names.push_back(name);
  }
  for (std::size_t i = 0; i < fields.size(); ++i) {
    Heater heater{names[i], read_source(fields[i]["source"], context), {}, {}};
    if (context.scenario.tank) {
      heater.via = read_via(fields[i]["via"], fields[i]["source"], heater.source, context);
      heater.control = read_control(fields[i]["control"], heater, names, context);
    } else {
      read_tankless_heater(fields[i], heater, context);
    }
    context.scenario.heaters.push_back(std::move(heater));
  }
  if (!context.scenario.tank && fields.size() != 1)
    list.fail("must have exactly one entry when there is no tank", "give the source that heats the taps");
}

/// Writes the start into the document, so that a stored scenario keeps it.
void write_start(Field initial, const std::vector<Layer>& layers) {
  if (layers.size() == 1) {
    (void)initial.or_default(layers.front().temperature, Dimension::temperature);
    return;
  }
  Node& list = initial.node();
  list.kind = Node::Kind::list;
  for (const Layer& layer : layers) {
    Node& pair = list.children.emplace_back();
    pair.kind = Node::Kind::list;
    pair.children = {Node::scalar(quantity_text(layer.height, Dimension::share, 12)),
                     Node::scalar(quantity_text(layer.temperature, Dimension::temperature, 12))};
  }
}

double read_duration(Field field, const Context& context) {
  double usual = context.scenario.demand.duration > 0 ? context.scenario.demand.duration : infinity;
  if (std::isinf(usual)) {
    for (const Context::Span& span : context.spans) usual = std::min(usual, span.end);
  }
  if (!field.given() && std::isinf(usual) && field.findings().errors.empty()) {
    field.fail("is missing, and no demand or series gives one", "add \"simulation: {duration: 24 h}\"");
  }
  const double duration = field.or_default(usual, Dimension::time).quantity(Dimension::time, range::duration);
  constexpr double slack = 1e-3;
  for (const Context::Span& span : context.spans) {
    if (duration > span.end + slack) {
      span.field.fail(
          fmt::format("ends after {}, and the run lasts {}", duration_text(span.end), duration_text(duration)),
          "give \"repeat: true\", or shorten the run");
    }
  }
  if (const auto& span = context.profile_span; span && duration > span->end + slack) {
    span->field.warn(fmt::format("ends after {}, and nothing is drawn from then on; \"repeat: true\" would go on",
                                 duration_text(span->end)));
  }
  return duration;
}

Simulation read_simulation(Field field, const Context& context) {
  Simulation simulation;
  simulation.duration = read_duration(field["duration"], context);
  std::string_view usual_step = simulation.duration <= 31 * units::day ? "1 min" : "15 min";
  if (simulation.duration <= 3 * units::hour) usual_step = "10 s";
  simulation.output_step = field["output_step"].or_default(usual_step).quantity(Dimension::time, range::duration);
  simulation.method = field["method"].or_default("adams").keyword<Method>({"adams", "bdf"});
  simulation.step_error = field["step_error"]
                              .or_default(simulation.step_error, Dimension::temperature_difference)
                              .quantity(Dimension::temperature_difference, {1e-9, 0.1});
  return simulation;
}

void read_plant(Field root, Context& context) {
  Scenario& scenario = context.scenario;
  const Node* type = root.node().find("delivery.type");
  const bool tankless =
      root["delivery"].is_word("instantaneous") || (type != nullptr && same_keyword(type->text, "instantaneous"));
  if (root["tank"].given() || !tankless) scenario.tank = read_tank(root["tank"], context);
  scenario.delivery = read_delivery(root["delivery"], context);
  read_heaters(root["heaters"], context);
  if (!scenario.tank) {
    for (const std::string_view key : {"circulation", "streams"}) {
      if (root[key].given())
        root[key].fail("needs a tank", "remove it; delivery.distribution_loss can stand for lost heat");
    }
    return;
  }
  if (const Field initial = root["tank"]["initial"]; !initial.given() && root.findings().errors.empty()) {
    write_start(initial, charged_start(scenario));
    scenario.tank->initial = read_initial(initial, context);
  }
  if (root["circulation"].given()) scenario.circulation = read_circulation(root["circulation"], context);
  for (const Field& field : parts_of(root["streams"]))
    scenario.streams.push_back(read_stream(field, scenario.streams.size(), context));
}

void read_sections(Field root, Context& context) {
  Scenario& scenario = context.scenario;
  read_format(root);
  if (root.node().child("vary") != nullptr)
    throw InputError("this is a study, not a scenario", "run it with \"thermocline sweep\"");
  const SourceText* source = root.node().at.source;
  scenario.name = root["name"]
                      .or_default(source != nullptr ? std::filesystem::path(source->name).stem().string() : "scenario")
                      .text();
  scenario.water = read_water(root);
  if (const Field duration = root["simulation"]["duration"]; duration.given())
    context.duration = duration.quantity(Dimension::time, range::duration);
  // The demand's own dates come first, so that every other series lines up with them.
  if (root.node().find("demand.profile.file") != nullptr)
    (void)read_file_series(root["demand"]["profile"], Wanted::demand, context);
  scenario.cold_water =
      read_signal(root["cold_water"].or_default("10 °C"), Dimension::temperature, range::water, context);
  scenario.ambient = read_signal(root["ambient"].or_default("20 °C"), Dimension::temperature, range::air, context);
  scenario.require = read_requirement(root["require"], context);
  scenario.demand = read_demand(root["demand"], context);
  check_building(root["building"], context);
  root["compare"].skip();  // the business of the comparison
  read_plant(root, context);
  scenario.simulation = read_simulation(root["simulation"], context);
  check_plausibility(root, context);
}

Scenario read(Document& document, SeriesCache& cache, bool adds_hashes) {
  Scenario scenario;
  Findings findings{.errors = {}, .warnings = document.warnings(), .notes = document.warnings()};
  Context context{.scenario = scenario, .cache = cache, .adds_hashes = adds_hashes};
  read_sections(Field(document.root(), findings), context);
  findings.conclude(document.root());
  if (context.clock_moved_late) {
    Context again{.scenario = scenario,
                  .cache = cache,
                  .origin = context.origin,
                  .origin_offset = context.origin_offset,
                  .time_of_week = context.time_of_week};
    scenario = {};
    read_sections(Field(document.root(), findings), again);
    findings.conclude(document.root());
  }
  if (context.clock_used && context.clock_changes) {
    findings.warnings.emplace_back(
        "the profile changes to or from summer time, but schedules and windows keep the clock of its first row");
  }
  scenario.start_time_of_week = context.time_of_week;
  if (context.origin) scenario.start = iso_text(*context.origin);
  for (const std::string& warning : findings.warnings) {
    if (std::find(scenario.warnings.begin(), scenario.warnings.end(), warning) == scenario.warnings.end())
      scenario.warnings.push_back(warning);
  }
  return scenario;
}

}  // namespace

Scenario read_scenario(const std::filesystem::path& file, const std::vector<std::string>& overrides) {
  Document document = Document::load(file);
  for (const std::string& assignment : overrides) document.set(assignment);
  return read_scenario(std::move(document));
}

Scenario read_scenario(Document document) {
  SeriesCache cache;
  return read(document, cache, false);
}

Scenario read_scenario(Document document, SeriesCache& cache) { return read(document, cache, false); }

ResolvedScenario resolve_scenario(Document document, SeriesCache& cache) {
  Scenario scenario = read(document, cache, true);
  return {std::move(scenario), std::move(document)};
}

}  // namespace thermocline
