#include "engine/simulation/plant/wiring.hpp"

#include <algorithm>

#include "engine/base/errors.hpp"

namespace thermocline {
namespace {

void check_tanks(std::span<const Tank> tanks) {
  if (tanks.size() > max_tanks) throw InputError("a plant may have 20 tanks at most");
  for (const Tank& tank : tanks) {
    if (tank.nodes < 1 || tank.nodes > max_nodes || tank.initial.empty() || !(tank.total_volume() > 0))
      throw InputError("a tank needs a volume, a starting temperature, and from 1 to 1000 nodes");
    const auto& wall = tank.inside;
    if (wall && (wall->tank >= tanks.size() || &tanks[wall->tank] == &tank || !(wall->from < wall->to)))
      throw InputError("a tank can stand only in another of the plant's tanks, between two rising heights");
  }
  if (std::none_of(tanks.begin(), tanks.end(), [](const Tank& tank) { return tank.role == Role::series; }))
    throw InputError("one tank at least must be in series");
}

void check_passages(const Scenario& scenario) {
  const std::span<const Tank> tanks = scenario.stores();
  const auto join = [&](std::size_t a, std::size_t b) {
    if (std::max(a, b) >= tanks.size()) throw InputError("a part belongs to a tank that the plant does not have");
    if (!are_joined(tanks, a, b)) throw InputError("water that goes from one tank to another has no way back");
  };
  for (const Heater& heater : scenario.heaters) {
    if (const auto span = span_of(heater.via)) join(span->first.tank, span->second.tank);
    if (const auto* buffer = std::get_if<FromBuffer>(&heater.source.conversion)) {
      join(buffer->from.tank, buffer->to.tank);
      if (!std::holds_alternative<ViaCoil>(heater.via) && !std::holds_alternative<ViaExchanger>(heater.via))
        throw InputError("a buffer's water needs a coil or an exchanger");
    }
    if (const auto& thermostat = heater.control.thermostat) {
      for (const std::size_t tank : {thermostat->sensor_tank, thermostat->off_sensor_tank}) join(tank, tank);
    }
  }
  for (const Stream& stream : scenario.streams) join(stream.enters.tank, stream.leaves_tank);
  if (const auto* coil = std::get_if<CoilDelivery>(&scenario.delivery)) join(coil->coil.tank, coil->coil.tank);
  if (scenario.circulation && stores_drinking_water(scenario.delivery)) {
    join(scenario.circulation->to.tank, scenario.circulation->to.tank);
    if (tanks[scenario.circulation->to.tank].role == Role::buffer)
      throw InputError("circulation cannot return to a buffer");
  }
}

}  // namespace

const Scenario& checked_wiring(const Scenario& scenario) {
  const bool instantaneous = std::holds_alternative<Instantaneous>(scenario.delivery);
  if (instantaneous == scenario.has_store())
    throw InputError("a scenario needs either a tank or instantaneous delivery");
  if (scenario.tank && !scenario.tanks.empty()) throw InputError("a scenario has either a tank or tanks");
  if (instantaneous &&
      (scenario.heaters.size() != 1 || !scenario.streams.empty() || scenario.heaters[0].control.thermostat))
    throw InputError("instantaneous delivery takes one heater, and no thermostat or streams");
  if (!instantaneous) {
    check_tanks(scenario.stores());
    check_passages(scenario);
    const auto is_inline = [](const Heater& heater) { return !span_of(heater.via); };
    if (std::count_if(scenario.heaters.begin(), scenario.heaters.end(), is_inline) > 1)
      throw InputError("a plant may have one inline heater at most");
  }
  if (!(scenario.simulation.duration > 0 && scenario.simulation.output_step > 0))
    throw InputError("a scenario needs a duration and an output step above zero");
  return scenario;
}

}  // namespace thermocline
