#include <algorithm>
#include <cmath>

#include "engine/input/readers/read_signal.hpp"
#include "engine/input/readers/read_weather.hpp"
#include "models/signal_splices.hpp"

namespace thermocline {
namespace {

void read_modifiers(Field field, Collector& collector) {
  collector.diffuse_modifier = field["kd"]
                                   .about("A collector's modifier for diffuse light")
                                   .or_default("0.9")
                                   .quantity(Dimension::number, {0, 2});
  (void)field["kb"].about("Its modifiers for the beam at 10°, 20° and so on to 90°");
  if (field.one_of({"kb", "b0"}) != "kb") {
    collector.b0 = field["b0"]
                       .about("In place of kb: the constant in 1 - b0 (1/cos - 1)")
                       .or_default("0.1")
                       .quantity(Dimension::number, {0, 1});
    return;
  }
  collector.beam_modifiers = {1};
  for (const Field& item : field["kb"].items())
    collector.beam_modifiers.push_back(item.quantity(Dimension::number, {0, 2}));
  if (collector.beam_modifiers.size() != 10) field["kb"].fail("needs nine values", "list them from 10° to 90°");
}

/// A collector that faces the nearer pole has probably been given an azimuth that counts from the south.
Direction read_plane(Field field, const Weather* weather) {
  using units::degree;
  const bool is_southern = weather != nullptr && weather->site.latitude < 0;
  const double tilt = field["tilt"].about("From the level").quantity(Dimension::angle, {0, 90.001 * degree});
  const Field azimuth = field["azimuth"]
                            .about("Clockwise from north, so that 180 deg is south")
                            .or_default(is_southern ? "0 deg" : "180 deg");
  const Direction normal = Direction::from_angles(tilt, azimuth.quantity(Dimension::angle, {0, 360.001 * degree}));
  if (weather != nullptr && std::abs(weather->site.latitude) > 25 * degree &&
      normal.north * (is_southern ? -1 : 1) > 0.1)
    azimuth.warn("faces away from the midday sun; it counts from north, so that south is 180 deg");
  return normal;
}

}  // namespace

void read_collector(Field field, Source& source, Context& context) {
  Collector& collector = source.conversion.emplace<Collector>();
  collector.area = field["area"]
                       .about("Of a collector: the gross area, as its datasheet has it")
                       .quantity(Dimension::area, {1e-3, 1e6});
  collector.eta0 = field["eta0"].about("Its peak efficiency").quantity(Dimension::share, {0.01, 1});
  collector.a1 = field["a1"].about("Its loss coefficient").quantity(Dimension::u_value, {0.1, 50});
  collector.a2 = field["a2"]
                     .about("The growth of that with temperature")
                     .or_default("0 W/(m2 K2)")
                     .quantity(Dimension::u_value_slope, {0, 0.1});
  read_modifiers(field, collector);
  if (field["supply"].given())
    source.supply = read_signal(field["supply"], Dimension::temperature, range::water, context);
  const Weather* weather = weather_for(field["type"], true, context);
  const Direction normal = read_plane(field, weather);
  source.power = not_a_number;
  if (weather == nullptr || !field.findings().errors.empty()) return;

  std::vector<double> irradiance;
  std::vector<double> absorbed;
  for (const Sky& sky : weather->sky) {
    const Sunlight light = on_plane(sky, normal);
    irradiance.push_back(context.weather->sun * (light.beam + light.diffuse));
    absorbed.push_back(context.weather->sun * collector.absorbed(light));
  }
  collector.irradiance = with_the_weather(irradiance, context);
  source.power = with_the_weather(absorbed, context);
  source.reservoir = with_the_weather(weather->air, context);
}

void read_differential(Field control, Source& source, Thermostat& thermostat, Context& context) {
  constexpr double band_at_limit = 5;
  const Field on =
      control["on_difference"].about("By which a collector must be warmer than the sensor for its pump to start");
  const double starts = on.or_default("7 K").quantity(Dimension::temperature_difference, {0, 100});
  const double stops = control["off_difference"]
                           .about("At which it stops")
                           .or_default("3 K")
                           .quantity(Dimension::temperature_difference, {0, 100});
  if (starts < stops + least_dead_band)
    on.fail("is not above off_difference, so the pump would switch without end", "4 K above is usual");
  const Signal limit = read_signal(
      control["max_store"].about("The sensor's temperature at which solar charging ends").or_default("85 °C"),
      Dimension::temperature, range::water, context);
  if (!control.findings().errors.empty()) return;

  auto& collector = std::get<Collector>(source.conversion);
  collector.stagnates_above = limit.highest() + starts;
  const Signal resting = combined(source.power, source.reservoir, [collector](double absorbed, double air) {
    return collector.resting_temperature({.power = absorbed, .reservoir = air});
  });
  const auto lower = [](double a, double b) { return std::min(a, b); };
  thermostat.on_below = combined(resting.plus(-starts), limit.plus(-band_at_limit), lower);
  thermostat.off_above = combined(resting.plus(-stops), limit, lower);
}

}  // namespace thermocline
