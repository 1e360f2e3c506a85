#include "engine/questions/live/dials.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "engine/base/errors.hpp"
#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"

namespace thermocline {
namespace {

using Kind = Dial::Kind;
using NamedKind = std::pair<std::string_view, Kind>;

constexpr std::array plant_keys{NamedKind{"cold_water", Kind::cold_water},
                                NamedKind{"ambient", Kind::ambient},
                                NamedKind{"draw.flow", Kind::draw_flow},
                                NamedKind{"draw.temperature", Kind::draw_temperature},
                                NamedKind{"require.setpoint", Kind::other},
                                NamedKind{"delivery.temperature", Kind::other},
                                NamedKind{"demand", Kind::other}};
constexpr std::array heater_keys{
    NamedKind{"control.on_below", Kind::on_below}, NamedKind{"control.off_above", Kind::off_above},
    NamedKind{"control.dead_band", Kind::other},   NamedKind{"control.windows", Kind::other},
    NamedKind{"source.power", Kind::power},        NamedKind{"source.capacity", Kind::power},
    NamedKind{"source.supply", Kind::other},       NamedKind{"switch", Kind::on_off}};

/// A heater that is switched on by hand still stops here, as its safety thermostat would make it.
constexpr double safety_cut_out = 95;

template <class Keys>
std::optional<Kind> kind_of(std::string_view key, const Keys& keys) {
  const auto found = std::find_if(keys.begin(), keys.end(), [&](const NamedKind& entry) { return entry.first == key; });
  return found == keys.end() ? std::nullopt : std::optional(found->second);
}

[[noreturn]] void refuse(std::string_view path) {
  std::vector<std::string> paths;
  paths.reserve(heater_keys.size() + plant_keys.size());
  for (const NamedKind& key : heater_keys) paths.push_back("heaters.N." + std::string(key.first));
  for (const NamedKind& key : plant_keys) paths.emplace_back(key.first);
  throw InputError(in_quotes(path) + " cannot change during a run", "these can: " + join(paths));
}

std::size_t heater_named(std::string_view name, const Scenario& scenario) {
  for (std::size_t i = 0; i < scenario.heaters.size(); ++i) {
    if (name == std::to_string(i)) return i;
  }
  for (std::size_t i = 0; i < scenario.heaters.size(); ++i) {
    if (name == scenario.heaters[i].name) return i;
  }
  throw InputError("there is no heater " + in_quotes(name), "count the heaters from 0, or give one's name");
}

std::optional<double> turned(const Dials& dials, Kind kind, std::size_t heater = 0) {
  const auto found = dials.find({kind, heater});
  return found == dials.end() ? std::nullopt : std::optional(found->second);
}

Signal turned_or(const Dials& dials, Dial dial, const Signal& written) {
  const std::optional<double> value = turned(dials, dial.kind, dial.heater);
  return value ? Signal(*value) : written;
}

std::pair<Dimension, Range> measure_of(Kind kind) {
  if (kind == Kind::power) return {Dimension::power, range::power};
  if (kind == Kind::draw_flow) return {Dimension::flow, range::flow};
  return {Dimension::temperature, kind == Kind::ambient ? range::air : range::water};
}

void turn_switch(Dial dial, std::string_view path, std::string_view value, const Scenario& scenario, Dials& dials) {
  const bool is_on = same_keyword(value, "on") || same_keyword(value, "true");
  if (!scenario.has_store()) throw InputError(printable(path) + " needs a tank", "change the source's power instead");
  if (is_on && !scenario.heaters[dial.heater].source.is_on_demand())
    throw InputError(printable(path) + " cannot force a collector to give heat", "write off or auto");
  if (same_keyword(value, "auto")) {
    dials.erase(dial);
  } else if (is_on || same_keyword(value, "off") || same_keyword(value, "false")) {
    dials[dial] = is_on ? 1 : 0;
  } else {
    throw InputError(printable(path) + " cannot be " + in_quotes(value), "write on, off or auto");
  }
}

}  // namespace

Dial Dial::at(std::string_view path, const Scenario& scenario) {
  if (const auto kind = kind_of(path.starts_with("demand.") ? "demand" : path, plant_keys)) return {*kind};
  constexpr std::string_view lead = "heaters.";
  const std::size_t dot = path.find('.', lead.size());
  if (!path.starts_with(lead) || dot == std::string_view::npos) refuse(path);
  const std::optional<Kind> kind = kind_of(path.substr(dot + 1), heater_keys);
  if (!kind) refuse(path);
  return {*kind, heater_named(path.substr(lead.size(), dot - lead.size()), scenario)};
}

std::string threshold_path(Dial dial) {
  return fmt::format("heaters.{}.control.{}", dial.heater, dial.kind == Kind::on_below ? "on_below" : "off_above");
}

bool WrittenPlant::turn(Dial dial, std::string_view path, std::string_view value, Dials& dials) const {
  if (dial.kind == Kind::other) return false;
  if (dial.kind == Kind::power && path.ends_with("capacity") != scenario.heaters[dial.heater].source.has_cop())
    return false;
  if (dial.kind == Kind::on_off) {
    turn_switch(dial, path, value, scenario, dials);
    return true;
  }
  const auto [dimension, allowed] = measure_of(dial.kind);
  try {
    const double number = parse_quantity(value, dimension, scenario.water.density);
    if (!allowed.contains(number)) {
      throw BadValue("is out of range", fmt::format("give {} to {}", quantity_text(allowed.low, dimension),
                                                    quantity_text(allowed.high, dimension)));
    }
    dials[dial] = number;
    return true;
  } catch (const BadValue& fault) {
    if (!dial.is_key()) throw InputError(printable(path) + " " + fault.what(), fault.mend);
    return false;
  }
}

std::pair<Signal, Signal> WrittenPlant::thresholds(std::size_t heater, const Dials& dials) const {
  const Thermostat& written = *scenario.heaters[heater].control.thermostat;
  const std::optional<double> on = turned(dials, Kind::on_below, heater);
  const std::optional<double> off = turned(dials, Kind::off_above, heater);
  const auto follows = [&](Kind kind) { return std::count(left_out.begin(), left_out.end(), Dial{kind, heater}) > 0; };
  const double band = written.off_above.at(0) - written.on_below.at(0);
  if (off && !on && follows(Kind::on_below)) return {*off - band, *off};
  if (on && !off && follows(Kind::off_above)) return {*on, *on + band};
  return {on ? Signal(*on) : written.on_below, off ? Signal(*off) : written.off_above};
}

bool WrittenPlant::fits(Dial dial, const Dials& dials) const {
  if (dial.kind == Kind::cold_water) {
    return std::none_of(scenario.demand.taps.begin(), scenario.demand.taps.end(), [&](const Tap& tap) {
      return tap.temperature ? tap.temperature->lowest() < dials.at(dial) + 1 : tap.is_heat;
    });
  }
  if (!dial.is_threshold() && dial.kind != Kind::power) return true;
  const Heater& heater = scenario.heaters[dial.heater];
  if (!heater.source.is_on_demand()) return false;
  if (dial.kind == Kind::power) {
    // A least power may be a share of the highest.
    return heater.source.has_own_power() && heater.source.min_power == 0 && !flow_follows_power[dial.heater];
  }
  const std::optional<Thermostat>& thermostat = heater.control.thermostat;
  if (!thermostat || thermostat->is_switched_off()) return false;
  const auto [on, off] = thresholds(dial.heater, dials);
  return thermostat->has_two_sensors() || off.lowest() - on.highest() >= least_dead_band;
}

void WrittenPlant::show(Dial dial, const Dials& dials, Scenario& live,
                        const std::function<void(const Signal&)>& changed) const {
  const auto give = [&](Signal& signal, Signal value) { changed(signal = std::move(value)); };
  if (dial.kind == Kind::cold_water) return give(live.cold_water, turned_or(dials, dial, scenario.cold_water));
  if (dial.kind == Kind::ambient && loop_is_in_room)
    give(live.circulation->ambient, turned_or(dials, dial, scenario.ambient));
  if (dial.kind == Kind::ambient) return give(live.ambient, turned_or(dials, dial, scenario.ambient));
  if (dial.kind == Kind::draw_flow) return give(live.demand.taps.back().amount, dials.at(dial));
  if (dial.kind == Kind::draw_temperature) return give(*live.demand.taps.back().temperature, dials.at(dial));

  const Heater& written = scenario.heaters[dial.heater];
  Heater& heater = live.heaters[dial.heater];
  if (dial.kind == Kind::power) return give(heater.source.power, turned_or(dials, dial, written.source.power));
  const std::optional<double> forced = turned(dials, Kind::on_off, dial.heater);
  if (dial.kind == Kind::on_off) give(heater.control.allowed, turned_or(dials, dial, written.control.allowed));
  if (!heater.control.thermostat) return;
  auto [on, off] =
      forced == 1.0 ? std::pair<Signal, Signal>(safety_cut_out - 5, safety_cut_out) : thresholds(dial.heater, dials);
  give(heater.control.thermostat->on_below, std::move(on));
  give(heater.control.thermostat->off_above, std::move(off));
}

Scenario WrittenPlant::with(const Dials& dials) const {
  Scenario live = scenario;
  if (turned(dials, Kind::draw_flow) || turned(dials, Kind::draw_temperature)) {
    Tap& tap = live.demand.taps.emplace_back();
    if (turned(dials, Kind::draw_temperature)) tap.temperature.emplace();
  }
  for (const auto& [dial, value] : dials) show(dial, dials, live, [](const Signal&) {});
  return live;
}

bool WrittenPlant::needs_new_tap(const Dials& dials, const Scenario& live) const {
  const bool has_tap = live.demand.taps.size() > scenario.demand.taps.size();
  if (turned(dials, Kind::draw_temperature)) return !has_tap || !live.demand.taps.back().temperature;
  return turned(dials, Kind::draw_flow) && !has_tap;
}

}  // namespace thermocline
