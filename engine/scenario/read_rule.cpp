#include "engine/scenario/read_rule.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/scenario/read_signal.hpp"
#include "engine/text/quantity.hpp"
#include "engine/text/strings.hpp"

namespace thermocline {
namespace {

/// `06:00-08:00`, with a share or an energy behind it if the periods' powers differ.
std::vector<ChargingPeriod> read_charging(Field field) {
  std::vector<ChargingPeriod> periods;
  std::size_t weighted = 0;
  for (const Field& item : field.one_or_more()) {
    for (const std::string& text : split(replaced(item.text(), ", ", ";"), ';')) {
      try {
        const std::size_t end = std::min(text.rfind(':') + 3, text.size());
        const Pulse window = parse_window(text.substr(0, end));
        const std::string_view weight = trimmed(std::string_view(text).substr(end));
        const Dimension dimension = weight.ends_with('%') ? Dimension::share : Dimension::energy;
        periods.push_back(
            {window.start, window.duration, weight.empty() ? window.duration : parse_quantity(weight, dimension)});
        if (!range::positive.contains(periods.back().weight))
          throw BadValue("has a share that is not above zero", "leave that period out");
        weighted += weight.empty() ? 0 : 1;
      } catch (const BadValue& bad) {
        item.fail(bad.what(), bad.mend);
      }
    }
  }
  if (weighted != 0 && weighted != periods.size())
    field.fail("gives a share for some periods only", "give one for all, or for none");
  return periods;
}

void read_plain_argument(const Parameter& parameter, Field field, Arguments& arguments) {
  const std::string name(parameter.name);
  if (parameter.kind == Parameter::Kind::quantity) {
    arguments.numbers[name] = field.quantity(parameter.dimension, parameter.range);
  } else if (parameter.kind == Parameter::Kind::word) {
    arguments.words[name] = parameter.words[field.choice(parameter.words).value_or(0)];
  } else {
    arguments.charging = read_charging(field);
  }
}

void read_demand_argument(const Parameter& parameter, Field field, Arguments& arguments, Context& context) {
  Context apart = context;  // a rule's own demand does not set the run's clock
  const Demand demand = field.given() ? read_demand(field, apart) : context.scenario.demand;
  if (demand.taps.empty()) {
    if (parameter.fallback == Parameter::required) field.fail("is missing", "add, for example, demand=ds439-day");
    return;
  }
  if (!field.findings().errors.empty()) return;
  arguments.demand_duration = demand.duration;
  // Charging periods are times of day, so the demand must be laid on the clock too.
  const double lead = arguments.charging.empty() ? 0 : std::fmod(apart.time_of_week, units::day);
  const Signal cold =
      field.given() || context.scenario.cold_water.is_constant() ? arguments.get("cold") : context.scenario.cold_water;
  arguments.demand = heat_steps(demand, demand.duration, rule_heat_capacity, cold, arguments.get("hot"));
  for (ChargingPeriod& period : arguments.charging)
    period.start = std::fmod(period.start - lead + units::day, units::day);
}

/// The place that a parameter's value comes from: the rule's own map, or the building.
Field place_of(const Parameter& parameter, Field own, const Context& context) {
  const Field field = own[parameter.name];
  if (field.given() || !context.building) return field;
  if (const Field shared = (*context.building)[parameter.name]; shared.given()) return shared;
  const Signal& cold = context.scenario.cold_water;
  return parameter.name == "cold" ? field.or_default(cold.lowest(), Dimension::temperature) : field;
}

}  // namespace

std::vector<std::string> rule_names() {
  std::vector<std::string> names;
  for (const Rule& rule : rules()) names.emplace_back(rule.name);
  return names;
}

std::optional<Sizing> apply_rule(const Rule& rule, Field field, Context& context) {
  const std::vector<Diagnostic>& errors = field.findings().errors;
  Arguments arguments;
  const Parameter* demand = nullptr;
  for (const Parameter& parameter : rule.parameters) {
    if (parameter.kind == Parameter::Kind::demand) {
      demand = &parameter;
      continue;
    }
    const Field place = place_of(parameter, field, context);
    if (!place.given() && parameter.fallback.empty()) continue;
    read_plain_argument(
        parameter, parameter.fallback == Parameter::required ? place : place.or_default(parameter.fallback), arguments);
  }
  if (demand != nullptr) read_demand_argument(*demand, field[demand->name], arguments, context);
  if (!errors.empty()) return std::nullopt;

  Sizing sizing;
  sizing.rule = rule.name;
  try {
    rule.apply(arguments, sizing);
  } catch (const RuleError& error) {
    field[error.parameter].fail(error.what(),
                                fmt::format("\"thermocline size {} --help\" lists the rule's inputs", rule.name));
    return std::nullopt;
  }
  return sizing;
}

double read_size_by(Field field, Dimension wanted, Context& context) {
  const std::optional<std::size_t> index = field["rule"].choice(rule_names());
  if (!index) field.skip();
  const std::optional<Sizing> sizing = index ? apply_rule(rules()[*index], field, context) : std::nullopt;
  if (!sizing) return not_a_number;
  for (const std::string& warning : sizing->warnings)
    field.findings().warnings.push_back(sizing->rule + ": " + warning);
  const std::optional<double> value = wanted == Dimension::volume ? sizing->volume : sizing->heat_to_water();
  if (value && range::positive.contains(*value)) return *value;
  field["rule"].fail(fmt::format("gives no {} here", wanted == Dimension::volume ? "volume" : "power"),
                     "choose another rule, or give the value itself");
  return not_a_number;
}

void check_building(Field field, Context& context) {
  context.building = field;
  if (!field.given()) return;
  std::vector<std::string_view> seen;
  for (const Rule& rule : rules()) {
    for (const Parameter& parameter : rule.parameters) {
      if (parameter.kind == Parameter::Kind::demand ||
          std::find(seen.begin(), seen.end(), parameter.name) != seen.end())
        continue;
      seen.push_back(parameter.name);
      Arguments unused;
      if (field[parameter.name].given()) read_plain_argument(parameter, field[parameter.name], unused);
    }
  }
}

}  // namespace thermocline
