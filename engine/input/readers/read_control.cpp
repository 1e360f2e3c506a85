#include <algorithm>
#include <cmath>

#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/readers/read_signal.hpp"
#include "models/inputs.hpp"

namespace thermocline {
namespace {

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

double usual_sensor(const Via& via) {
  if (const auto* element = std::get_if<ViaElement>(&via)) return std::min(element->at + 0.15, 1.0);
  if (const auto* coil = std::get_if<ViaCoil>(&via)) return std::max(coil->coil.from, coil->coil.to);
  return std::lerp(loop_of(via)->from, loop_of(via)->to.height, 0.3);
}

Thermostat read_thermostat(Field field, const Heater& heater, Context& context) {
  constexpr double usual_band = 5;
  Thermostat thermostat;
  thermostat.sensor = read_height(field["sensor"].or_default(usual_sensor(heater.via), Dimension::share), context);
  thermostat.off_sensor = field["off_sensor"].given() ? read_height(field["off_sensor"], context) : thermostat.sensor;
  if (thermostat.off_sensor > thermostat.sensor) {
    field["off_sensor"].fail("is above the sensor that starts the heater, so both could act at once",
                             "swap the two heights");
  }
  const Field on = field["on_below"];
  const Field off = field["off_above"];
  const auto read = [&](Field threshold) {
    return read_signal(threshold, Dimension::temperature, range::water, context);
  };
  if (on.given() && !off.given()) {
    thermostat.on_below = read(on);
    thermostat.off_above = read(off.or_default(thermostat.on_below.highest() + usual_band, Dimension::temperature));
  } else {
    thermostat.off_above =
        read(off.or_default(std::min(60.0, heater.source.supply.lowest() - usual_band), Dimension::temperature));
    thermostat.on_below = read(on.or_default(thermostat.off_above.lowest() - usual_band, Dimension::temperature));
  }
  if (narrowest_band(thermostat) < least_dead_band - 1e-9) {
    on.fail("leaves no dead band below off_above, so the heater would switch without end",
            "set it at least " + quantity_text(least_dead_band, Dimension::temperature_difference) +
                " lower; 5 K is usual");
  }
  return thermostat;
}

Disinfection read_disinfection(Field field, Context& context) {
  const std::size_t day =
      field["day"]
          .or_default("sunday")
          .choice({"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday", "daily"})
          .value_or(0);
  const double at = field["at"].or_default("02:00").quantity(Dimension::time, {0, units::day});
  const double duration = field["for"].or_default("2 h").quantity(Dimension::time, {1, 23 * units::hour});
  Disinfection disinfection;
  disinfection.temperature = field["temperature"].or_default("70 °C").quantity(Dimension::temperature, range::water);
  const Pulse cycle{static_cast<double>(day % 7) * units::day + at, duration, 1};
  if (!std::isnan(at + duration))
    disinfection.active = on_the_clock(Signal::from_pulses({cycle}, day == 7 ? units::day : units::week), context);
  return disinfection;
}

std::size_t read_other_heater(Field field, const Heater& heater, const std::vector<std::string>& names) {
  const std::string name = field.text();
  const auto exact = std::find(names.begin(), names.end(), name);
  const std::size_t index =
      exact != names.end() ? static_cast<std::size_t>(exact - names.begin()) : field.choice(names).value_or(0);
  if (names[index] == heater.name) field.fail("names this heater itself", "name another heater");
  return index;
}

}  // namespace

Control read_control(Field field, const Heater& heater, const std::vector<std::string>& names, Context& context) {
  Control control;
  if (field.is_word("always")) return control;
  if (field.node().kind == Node::Kind::scalar) {
    field.fail("cannot be " + in_quotes(field.node().text),
               "write always, or {sensor: 30 %, on_below: 50 °C, off_above: 55 °C}");
  }
  const bool always = field["always"].given() && field["always"].flag();
  if (!always) {
    control.thermostat = read_thermostat(field, heater, context);
    if (field["disinfection"].given()) control.disinfection = read_disinfection(field["disinfection"], context);
  }
  control.allowed = read_windows(field["windows"], context);
  for (const Field& other : field["yields_to"].one_or_more())
    control.yields_to.push_back(read_other_heater(other, heater, names));
  if (field["backs_up"].given()) {
    control.backup = {read_other_heater(field["backs_up"], heater, names),
                      field["after"].or_default("1 h").quantity(Dimension::time, {0, units::year})};
  }
  control.priority = field["priority"].given() && field["priority"].flag();
  return control;
}

}  // namespace thermocline
