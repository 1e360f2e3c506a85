#include "engine/input/readers/read_rule.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/base/amounts.hpp"
#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/readers/read_schedule.hpp"
#include "engine/input/readers/read_signal.hpp"

namespace thermocline {
namespace {

/// `06:00-08:00`, with a share or an energy behind it if the periods' powers differ.
std::vector<ChargingPeriod> read_charging(Field field) {
  std::vector<ChargingPeriod> periods;
  std::size_t weighted = 0;
  std::size_t shares = 0;
  double total = 0;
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
        shares += dimension == Dimension::share ? 1 : 0;
        total += periods.back().weight;
      } catch (const BadValue& bad) {
        item.fail(bad.what(), bad.mend);
      }
    }
  }
  if (weighted != 0 && weighted != periods.size()) {
    field.fail("gives a share for some periods only", "give one for all, or for none");
  } else if (shares != 0 && shares != weighted) {
    field.fail("mixes percentages and energies", "use one of the two for all periods");
  } else if (shares != 0 && std::abs(total - 1) > 0.0101) {
    field.fail(fmt::format("has shares that add up to {:.4g} %", 100 * total), "make them add up to 100 %");
  }
  return periods;
}

void read_plain_argument(const Parameter& parameter, Field field, Arguments& arguments) {
  const std::string name(parameter.name);
  if (parameter.kind == Parameter::Kind::quantity) {
    arguments.numbers[name] = field.quantity(parameter.dimension, parameter.range);
  } else if (parameter.kind == Parameter::Kind::word) {
    arguments.words[name] = parameter.words[field.choice(parameter.words).value_or(0)];
  } else if (parameter.kind == Parameter::Kind::text) {
    std::vector<std::string> parts;
    for (const Field& item : field.one_or_more()) parts.push_back(lower_case(item.text()));
    arguments.words[name] = join(parts, ";");
  } else {
    arguments.charging = read_charging(field);
  }
}

/// Taps must ask for more than the cold water. More than the store gives is a warning: the heat can still be counted.
void check_taps(const Demand& demand, const Signal& cold, Field rule, const Arguments& arguments, Sizing& sizing) {
  double hottest = 0;
  bool is_too_cold =
      std::any_of(arguments.demand.begin(), arguments.demand.end(), [](const Step& step) { return step.value < 0; });
  for (const Tap& tap : demand.taps) {
    if (!tap.temperature) continue;
    hottest = std::max(hottest, tap.temperature->highest());
    is_too_cold = is_too_cold || tap.temperature->lowest() <= cold.lowest();
  }
  if (is_too_cold) rule["cold"].fail("must be below every temperature that the taps draw", "check both temperatures");
  if (hottest > arguments.get("hot"))
    add_warning(sizing, {"hot is below the {} that a tap asks for", {degrees(hottest)}});
}

void read_demand_argument(const Parameter& parameter, Field rule, Arguments& arguments, Context& context,
                          Sizing& sizing) {
  const Field field = rule[parameter.name];
  Context apart = context;  // a rule's own demand does not set the run's clock
  const Demand demand = field.given() ? read_demand(field, apart) : context.scenario.demand;
  if (demand.taps.empty()) {
    if (parameter.fallback == Parameter::required) field.miss("add, for example, demand=ds439-day");
    return;
  }
  if (!field.findings().errors.empty()) return;
  arguments.demand_duration = demand.duration;
  arguments.demand_repeats = demand.recurs || std::any_of(demand.taps.begin(), demand.taps.end(), [](const Tap& tap) {
                               return std::isfinite(tap.amount.period());
                             });
  // Charging periods are times of day, so the demand must be laid on the clock too.
  const double lead = arguments.charging.empty() ? 0 : time_of_day(apart.calendar.origin);
  const Signal cold =
      field.given() || context.scenario.cold_water.is_constant() ? arguments.get("cold") : context.scenario.cold_water;
  arguments.demand = heat_steps(demand, demand.duration, rule_heat_capacity, cold, arguments.get("hot"));
  check_taps(demand, cold, rule, arguments, sizing);
  for (ChargingPeriod& period : arguments.charging)
    period.start = std::fmod(period.start - lead + units::day, units::day);
}

/// The place that a parameter's value comes from: the rule's own map, or the building.
Field place_of(const Parameter& parameter, Field own, const Context& context) {
  const Field field = own[parameter.name];
  (void)field.about(parameter.help);
  if (field.given() || !context.building) return field;
  if (const Field shared = (*context.building)[parameter.name]; shared.given()) return shared;
  const Signal& cold = context.scenario.cold_water;
  return parameter.name == "cold" ? field.or_default(cold.lowest(), Dimension::temperature) : field;
}

/// An input that only says what the default does is not worth a word, nor is one that all rules share.
void warn_of_idle_inputs(const Rule& rule, Field field, const Arguments& arguments, Sizing& sizing) {
  for (const Parameter& parameter : rule.parameters) {
    const Field input = field[parameter.name];
    if (input.given() && arguments.has(parameter.name) && !arguments.used.contains(parameter.name) &&
        input.node().text != parameter.fallback) {
      add_warning(sizing, fmt::format("{} has no effect beside the other inputs", parameter.name));
    }
  }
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
  Sizing sizing;
  sizing.rule = rule.name;
  if (demand != nullptr) read_demand_argument(*demand, field, arguments, context, sizing);
  if (!errors.empty()) return std::nullopt;

  try {
    rule.apply(arguments, sizing);
  } catch (const RuleError& error) {
    field[error.parameter].fail(error.what(),
                                fmt::format("\"thermocline size {} --help\" lists the rule's inputs", rule.name));
    return std::nullopt;
  }
  warn_of_idle_inputs(rule, field, arguments, sizing);
  return sizing;
}

double read_size_by(Field field, Dimension wanted, Context& context) {
  field.read_as("size_by");
  const std::optional<std::size_t> index = field["rule"].choice(rule_names());
  if (!index) field.skip();
  const std::optional<Sizing> sizing = index ? apply_rule(rules()[*index], field, context) : std::nullopt;
  if (!sizing) return not_a_number;
  for (const Finding& warning : sizing->findings) field.findings().warnings.push_back(warning.about(sizing->rule));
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
      if (field[parameter.name].about(parameter.help).given())
        read_plain_argument(parameter, field[parameter.name], unused);
    }
  }
}

}  // namespace thermocline
