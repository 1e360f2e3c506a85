#include "engine/input/readers/read_scenario.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/base/amounts.hpp"
#include "engine/base/calendar.hpp"
#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/readers/read_format.hpp"
#include "engine/input/readers/read_rule.hpp"
#include "engine/input/readers/read_signal.hpp"
#include "engine/input/readers/read_weather.hpp"
#include "engine/scenario/charged_start.hpp"

namespace thermocline {
namespace {

Requirement read_requirement(Field field, Context& context) {
  Requirement requirement;
  const Field setpoint = field["setpoint"].about("The least supply temperature").or_default("tap");
  if (!setpoint.is_word("tap"))
    requirement.setpoint = read_signal(setpoint, Dimension::temperature, range::water, context);
  requirement.tolerance = field["tolerance"]
                              .about("Below the setpoint that still holds")
                              .or_default("0.05 K")
                              .quantity(Dimension::temperature_difference, {0, 100});
  if (const Field reliability = field["reliability"].about("The share of days on which a recommended size holds");
      reliability.given())
    requirement.reliability = reliability.quantity(Dimension::share, {0.5, 1});
  if (const Field period = field["period"].about("Over which the reliability is counted"); period.given())
    requirement.by_month = period.choice({"year", "month"}) == 1U;
  return requirement;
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
    if (std::isinf(usual) && context.scenario.longest_period >= units::year) usual = units::year;
    if (context.log_end > 0) usual = std::min(usual, context.log_end);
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
          span.field.path() == "weather.file"
              ? "give a whole year of weather, or shorten the run"
              : "shorten the run, or give \"repeat: true\" if the same values come again");
    }
  }
  if (const auto& span = context.profile_span; span && duration > span->end + slack) {
    span->field.warn(
        {"ends after {}, and nothing is drawn from then on; \"repeat: true\" would go on", {lasting(span->end)}});
  }
  if (const auto& span = context.profile_span; span && span->start >= duration) {
    span->field.fail(
        fmt::format("starts {} into the run, which lasts {}", duration_text(span->start), duration_text(duration)),
        "check \"simulation.start\" against the file's dates");
  } else if (span && span->start >= units::day && std::isfinite(span->end) && span->end > duration + slack) {
    span->field.warn({"starts {} into the run, and its last {} lie beyond the run's end",
                      {lasting(span->start), lasting(span->end - duration)}});
  }
  if (const auto& draw = context.last_draw; draw && draw->start >= duration)
    draw->field.warn({"lies beyond the run, which lasts {}", {lasting(duration)}});
  return duration;
}

Simulation read_simulation(Field field, const Context& context) {
  Simulation simulation;
  simulation.duration = read_duration(field["duration"].about("That of the demand unless given"), context);
  std::string_view usual_step = simulation.duration <= 31 * units::day ? "1 min" : "15 min";
  if (simulation.duration <= 3 * units::hour) usual_step = "10 s";
  simulation.output_step = field["output_step"]
                               .about("Of the traces; no result depends on it")
                               .or_default(usual_step)
                               .quantity(Dimension::time, range::duration);
  simulation.method = field["method"].about("CVODE's formulas").or_default("adams").keyword<Method>({"adams", "bdf"});
  simulation.step_error = field["step_error"]
                              .about("CVODE's tolerance")
                              .or_default(simulation.step_error, Dimension::temperature_difference)
                              .quantity(Dimension::temperature_difference, {1e-9, 0.1});
  return simulation;
}

/// A tank with sensors starts from the log's first row, and any other as its heaters would leave it.
void read_starts(const std::vector<Field>& tanks, Context& context) {
  if (tanks.empty() || !tanks.front().findings().errors.empty()) return;
  Scenario& scenario = context.scenario;
  std::vector<std::vector<Layer>> charged;
  for (std::size_t i = 0; i < tanks.size(); ++i) {
    const Field initial = tanks[i]["initial"];
    const std::vector<Layer> logged = scenario.measured ? scenario.measured->profile(i, 0) : std::vector<Layer>();
    if (!logged.empty()) (void)initial.or_default("measured");
    if (initial.is_word("measured")) {
      if (logged.empty())
        initial.fail("is measured, and no sensor is in this tank at the start", "add \"measured.sensors\"");
      if (!logged.empty()) scenario.stores()[i].initial = logged;
    } else if (!initial.given()) {
      if (charged.empty()) charged = charged_start(scenario);
      write_start(initial, charged[i]);
      scenario.stores()[i].initial = read_initial(initial, i, context);
    }
  }
}

void read_plant(Field root, Context& context) {
  Scenario& scenario = context.scenario;
  const Node* type = root.node().find("delivery.type");
  const bool tankless =
      root["delivery"].is_word("instantaneous") || (type != nullptr && same_keyword(type->text, "instantaneous"));
  std::vector<Field> tanks;
  if (root["tank"].about("The store").given() ||
      root["tanks"].about("In series from the mains to the taps, unless a role says otherwise").given() || !tankless)
    tanks = read_tanks(root, context);
  scenario.delivery = read_delivery(root["delivery"].about("From the store to the taps"), context);
  if (root["circulation"].given())
    scenario.circulation = read_circulation(root["circulation"].about("A pumped loop past the taps"), context);
  read_heaters(root["heaters"], context);
  scenario.require.hygiene = read_hygiene(root["require"]["hygiene"], context);
  read_delivery_temperature(root, context);
  if (tanks.empty() && root["streams"].given()) root["streams"].fail("needs a tank", "remove it");
  for (const Field& field : tanks.empty() ? tanks : parts_of(root["streams"]))
    scenario.streams.push_back(read_stream(field, scenario.streams.size(), context));
  scenario.measured = read_measured(root["measured"].about("Logged temperatures to compare the run with"), context);
  read_starts(tanks, context);
}

void read_sections(Field root, Context& context) {
  Scenario& scenario = context.scenario;
  context.format = read_format(root);
  if (root.node().child("vary") != nullptr)
    throw InputError("this is a study, not a scenario", "run it with \"thermocline sweep\"");
  if (root.node().child("choose") != nullptr)
    throw InputError("this is a design, not a scenario", "run it with \"thermocline design\"");
  if (root.node().child("fit") != nullptr)
    throw InputError("this is a calibration, not a scenario", "run it with \"thermocline calibrate\"");
  scenario.name = read_name(root, "scenario");
  scenario.water = read_water(root);
  if (const Field duration = root["simulation"]["duration"]; duration.given())
    context.duration = duration.quantity(Dimension::time, range::duration);
  read_calendar(root["simulation"], context);
  context.has_log = root.node().find("measured.file") != nullptr;
  // The demand's own dates come first, so that every other series lines up with them.
  if (root.node().find("demand.profile.file") != nullptr)
    (void)read_file_series(root["demand"]["profile"], Wanted::demand, context);
  read_weather_section(root["weather"].about("For outdoor and mains temperatures, and for collectors"), context);
  scenario.cold_water = read_signal(root["cold_water"].about("Its temperature").or_default("10 °C"),
                                    Dimension::temperature, range::water, context);
  scenario.ambient = read_signal(root["ambient"].about("The room's temperature").or_default("20 °C"),
                                 Dimension::temperature, range::air, context);
  scenario.require = read_requirement(root["require"].about("What must hold while a tap is open"), context);
  scenario.demand = read_demand(root["demand"].about("What is drawn"), context);
  check_building(root["building"].about("Inputs for the sizing rules; \"thermocline size RULE --help\" lists them"),
                 context);
  root["compare"].skip();  // the business of the comparison
  read_plant(root, context);
  scenario.simulation = read_simulation(root["simulation"].about("Of the run"), context);
  check_plausibility(root, context);
}

Scenario read(Document& document, SeriesCache& cache, bool adds_hashes) {
  Scenario scenario;
  Findings findings{.errors = {}, .warnings = findings_of(document.warnings()), .notes = document.warnings()};
  Context context{.scenario = scenario, .cache = cache, .adds_hashes = adds_hashes};
  read_sections(Field(document.root(), findings), context);
  findings.conclude(document.root());
  if (context.clock_moved_late) {
    Context again{.scenario = scenario, .cache = cache, .calendar = context.calendar};
    scenario = {};
    read_sections(Field(document.root(), findings), again);
    findings.conclude(document.root());
  }
  const RunCalendar& calendar = context.calendar;
  if (context.clock_used && context.clock_changes && !calendar.zone) {
    findings.warnings.emplace_back(
        "the profile changes to or from summer time, but schedules, windows and weather keep the clock of its first "
        "row; give \"simulation.time_zone\"");
  }
  scenario.start_time_of_week = calendar.time_of_week();
  scenario.start_day_of_year =
      static_cast<int>((in_year(calendar.origin, nominal_year) - *midnight(nominal_year, 1, 1)) / units::day);
  if (calendar.is_dated) scenario.start = iso_text(calendar.origin);
  for (const Finding& warning : findings.warnings) {
    if (std::find(scenario.findings.begin(), scenario.findings.end(), warning) == scenario.findings.end())
      add_warning(scenario, warning);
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
