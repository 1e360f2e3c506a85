#include <algorithm>
#include <cmath>

#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/readers/read_place.hpp"
#include "engine/input/readers/read_schedule.hpp"
#include "engine/input/readers/read_signal.hpp"
#include "models/inputs.hpp"

namespace thermocline {
namespace {

constexpr double usual_band = 5;

/// The least gap between the two thresholds. Schedules are compared moment by moment, through a week or their series.
double narrowest_band(const Thermostat& thermostat) {
  const double bound = thermostat.off_above.lowest() - thermostat.on_below.highest();
  if (!(bound < least_dead_band) || thermostat.on_below.is_constant() || thermostat.off_above.is_constant())
    return bound;
  Inputs inputs;
  const Reading on = inputs.watch(thermostat.on_below);
  const Reading off = inputs.watch(thermostat.off_above);
  const bool daily = thermostat.on_below.period() == units::day && thermostat.off_above.period() == units::day;
  double narrowest = infinity;
  constexpr int most_changes = 2'000'000;
  double time = 0;
  for (int change = 0; change < most_changes && time < (daily ? units::day : range::duration.high); ++change) {
    time = inputs.advance_to(time);
    narrowest = std::min(narrowest, off() - on());
  }
  return narrowest;
}

/// Above an element, at the top of a coil or a wrap, or 30 % of the way along a charging loop.
Place usual_sensor(const Via& via, std::span<const Tank> tanks) {
  const auto [low, high] = *span_of(via);
  const auto* element = std::get_if<ViaElement>(&via);
  if (element != nullptr && !element->up_to) return {std::min(low.height + 0.15, 1.0), low.tank};
  const ChargeLoop* loop = loop_of(via);
  if (loop == nullptr) return high;
  if (low.tank == high.tank) return {std::lerp(loop->from, loop->to.height, 0.3), low.tank};
  const auto volume_of = [&](std::size_t i) { return tanks[i].role == Role::series ? tanks[i].total_volume() : 0; };
  const double below = low.height * volume_of(low.tank);
  double above = high.height * volume_of(high.tank);
  for (std::size_t i = low.tank; i < high.tank; ++i) above += volume_of(i);
  double left = std::lerp(below, above, 0.3);
  std::size_t tank = low.tank;
  for (; tank < high.tank && left >= volume_of(tank); ++tank) left -= volume_of(tank);
  return {std::round(100 * left / volume_of(tank)) / 100, tank};
}

void read_sensors(Field field, const Heater& heater, std::optional<std::size_t> home, Thermostat& thermostat,
                  const Context& context) {
  const auto [low, high] = *span_of(heater.via);
  if (!home && low.tank == high.tank) home = low.tank;
  Place usual = usual_sensor(heater.via, context.scenario.stores());
  // A collector is held against the middle of its coil, or against the water that it draws.
  if (!heater.source.is_on_demand())
    usual = loop_of(heater.via) != nullptr ? low : Place{(low.height + high.height) / 2, low.tank};
  if (!field["sensor"].given() && home != usual.tank) home.reset();
  const Place on = read_place(field["sensor"].about("Starts the heater"), {home, usual.height, usual.tank}, context);
  const Place off = field["off_sensor"].given()
                        ? read_place(field["off_sensor"].about("Stops it, if that is another sensor"),
                                     {home.value_or(on.tank), on.height}, context)
                        : on;
  const bool is_further_on = low.tank <= on.tank && on.tank < off.tank && off.tank <= high.tank;
  if ((off.tank == on.tank && off.height > on.height) || is_further_on)
    field["off_sensor"].fail("is above the sensor that starts the heater, so it would stop the heater first",
                             "swap the two heights");
  thermostat.sensor = on.height;
  thermostat.sensor_tank = on.tank;
  thermostat.off_sensor = off.height;
  thermostat.off_sensor_tank = off.tank;
}

/// 60 °C, or 5 K below the hottest water that the heater makes.
double usual_cut_out(const Heater& heater) {
  const ChargeLoop* loop = loop_of(heater.via);
  const double charge = loop != nullptr ? loop->charge_temperature.value_or(infinity).lowest() : infinity;
  return std::min(60.0, std::min(heater.source.supply.lowest(), charge) - usual_band);
}

void read_thresholds(Field field, const Heater& heater, Thermostat& thermostat, Context& context) {
  const Field on = field["on_below"].about("The cut-in");
  const Field off = field["off_above"].about("The cut-out");
  const Field band = field["dead_band"].about("Between the thresholds, where one is left out");
  const auto read = [&](Field threshold) {
    return read_signal(threshold, Dimension::temperature, range::water, context);
  };
  // The threshold that is left out follows the other, schedule and all.
  const auto following = [&](Field missing, const Signal& given, double side) {
    if (given.is_constant() && !band.given())
      return read(missing.or_default(given.lowest() + side * usual_band, Dimension::temperature));
    return given.plus(side * band.or_default(usual_band, Dimension::temperature_difference)
                                 .quantity(Dimension::temperature_difference, {least_dead_band, 100}));
  };
  if (on.given() && !off.given()) {
    thermostat.on_below = read(on);
    thermostat.off_above = following(off, thermostat.on_below, 1);
    return;
  }
  thermostat.off_above = read(off.or_default(usual_cut_out(heater), Dimension::temperature));
  if (on.given() && band.given()) band.fail("cannot be given with both thresholds", "keep two of the three");
  thermostat.on_below = on.given() ? read(on) : following(on, thermostat.off_above, -1);
  if (!thermostat.has_two_sensors() && narrowest_band(thermostat) < least_dead_band - 1e-9) {
    on.fail("leaves no dead band below off_above, so the heater would switch without end",
            "set it at least " + quantity_text(least_dead_band, Dimension::temperature_difference) +
                " lower; 5 K is usual");
  }
}

bool states_only_disinfection(Field control) {
  const auto everyday = {"on_below", "off_above", "dead_band", "windows", "backs_up"};
  return control.is_map() && control["disinfection"].given() &&
         std::none_of(everyday.begin(), everyday.end(), [&](const char* key) { return control[key].given(); });
}

/// One that states a disinfection and nothing of everyday service is there for that alone, if another heater keeps
/// the same water warm from day to day.
bool serves_disinfection_alone(std::span<const Field> heaters, std::size_t index, const Scenario& scenario) {
  if (!states_only_disinfection(heaters[index]["control"])) return false;
  const std::span<const Tank> tanks = scenario.stores();
  const std::size_t own = span_of(scenario.heaters[index].via)->second.tank;
  for (std::size_t other = 0; other < heaters.size(); ++other) {
    const auto span = span_of(scenario.heaters[other].via);
    if (!span || !scenario.heaters[other].source.is_on_demand() || states_only_disinfection(heaters[other]["control"]))
      continue;
    const std::size_t heated = span->second.tank;
    if (heated == own || (tanks[own].inside && tanks[own].inside->tank == heated) ||
        (tanks[own].role != Role::buffer && tanks[heated].role == Role::series))
      return true;
  }
  return false;
}

Disinfection read_disinfection(Field field, Context& context) {
  const std::size_t weekday =
      field["day"]
          .about("Of the week")
          .or_default("sunday")
          .choice({"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday", "daily"})
          .value_or(0);
  const double at = field["at"].about("Time of day").or_default("02:00").quantity(Dimension::time, {0, units::day});
  const double duration =
      field["for"].about("How long").or_default("2 h").quantity(Dimension::time, {1, 23 * units::hour});
  Disinfection disinfection;
  disinfection.temperature =
      field["temperature"].about("To be reached").or_default("70 °C").quantity(Dimension::temperature, range::water);
  const Pulse cycle{static_cast<double>(weekday % 7) * units::day + at, duration, 1};
  if (!std::isnan(at + duration))
    disinfection.active = on_the_clock(Signal::from_pulses({cycle}, weekday == 7 ? units::day : units::week), context);
  return disinfection;
}

std::size_t read_other_heater(Field field, const Heater& heater, const Scenario& scenario) {
  std::vector<std::string> names;
  for (const Heater& each : scenario.heaters) names.push_back(each.name);
  const std::size_t index = field.name_among(names).value_or(0);
  if (names[index] == heater.name) field.fail("names this heater itself", "name another heater");
  return index;
}

}  // namespace

Control read_control(std::span<const Field> heaters, std::size_t index, std::optional<std::size_t> home,
                     Context& context) {
  const Field field = heaters[index]["control"];
  const Scenario& scenario = context.scenario;
  const Heater& heater = scenario.heaters[index];
  Control control;
  if (field.is_word("always")) return control;
  if (field.node().kind == Node::Kind::scalar) {
    field.fail("cannot be " + in_quotes(field.node().text),
               "write always, or {sensor: 30 %, on_below: 50 °C, off_above: 55 °C}");
  }
  // An inline heater has no store to watch.
  const bool always =
      (field["always"].given() && field["always"].about("Run without a thermostat").flag()) || is_inline(heater.via);
  if (!always) {
    Thermostat& thermostat = control.thermostat.emplace();
    read_sensors(field, heater, home, thermostat, context);
    if (!heater.source.is_on_demand()) {
      read_differential(field, context.scenario.heaters[index].source, thermostat, context);
    } else if (serves_disinfection_alone(heaters, index, scenario)) {
      thermostat.switch_off();
    } else {
      read_thresholds(field, heater, thermostat, context);
    }
    if (heater.source.is_on_demand() && field["disinfection"].given())
      control.disinfection =
          read_disinfection(field["disinfection"].about("A recurring rise of the setpoint"), context);
  }
  control.allowed = read_windows(field["windows"].about("Periods of the day, such as 22:00-06:00"), context);
  for (const Field& other : field["yields_to"].about("Heaters that stop this one while they run").one_or_more())
    control.yields_to.push_back(read_other_heater(other, heater, scenario));
  if (field["backs_up"].given()) {
    control.backup = {
        read_other_heater(field["backs_up"].about("Run only when this heater falls behind"), heater, scenario),
        field["after"]
            .about("How long that heater has been asked for heat")
            .or_default("1 h")
            .quantity(Dimension::time, {0, units::year})};
  }
  control.priority = field["priority"].given() && field["priority"].about("Charging interrupts space heating").flag();
  return control;
}

}  // namespace thermocline
