#include "models/sources/heat_pump.hpp"

#include <algorithm>

#include "models/numerics/interpolation.hpp"

namespace thermocline {
namespace {

double look_up(const PerformanceMap& map, const std::vector<double>& table, double source, double sink) {
  const Between row = locate(map.source, source);
  const Between column = locate(map.sink, sink);
  const auto along = [&](std::size_t index) {
    const double* cells = &table[index * map.sink.size()];
    return column.blend(cells[column.lower], cells[column.upper]);
  };
  return row.blend(along(row.lower), along(row.upper));
}

bool covers(const std::vector<double>& axis, double temperature) {
  constexpr double rounding = 1e-6;
  return temperature >= axis.front() - rounding && temperature <= axis.back() + rounding;
}

}  // namespace

double carnot_cop(double source, double sink) { return (sink + units::zero_celsius) / std::max(sink - source, 5.0); }

bool HeatPump::is_available(const Conditions& now) const {
  const auto* map = std::get_if<PerformanceMap>(&performance);
  return map == nullptr || !map->locks_out || covers(map->source, now.reservoir);
}

double HeatPump::highest_supply(const Conditions& now) const {
  const auto* map = std::get_if<PerformanceMap>(&performance);
  if (map == nullptr || map->highest_sink.empty()) return now.supply;
  // Between two rows, the table does not say where the limit rises.
  const Between row = locate(map->source, now.reservoir);
  return std::min(
      {now.supply, map->highest_sink[row.lower], map->highest_sink[row.weight > 0 ? row.upper : row.lower]});
}

double HeatPump::highest_capacity() const {
  const auto* map = std::get_if<PerformanceMap>(&performance);
  return map == nullptr || map->capacity.empty() ? infinity
                                                 : *std::max_element(map->capacity.begin(), map->capacity.end());
}

bool HeatPump::follows_sink() const {
  const auto* carnot = std::get_if<CarnotFraction>(&performance);
  return carnot != nullptr ? carnot->rated_at.has_value() : std::holds_alternative<PerformanceMap>(performance);
}

double HeatPump::capacity(const Conditions& now, double sink) const {
  if (const auto* map = std::get_if<PerformanceMap>(&performance)) {
    return std::min(now.power, look_up(*map, map->capacity, now.reservoir, sink));
  }
  const auto* carnot = std::get_if<CarnotFraction>(&performance);
  if (carnot == nullptr || !carnot->rated_at) return now.power;
  // A small lift raises the COP without bound, but not the refrigerant flow: 1.5 times the rating is the ceiling.
  const double gain = cop(now.reservoir, sink) / cop(carnot->rated_at->source, carnot->rated_at->sink);
  return now.power * std::min(gain, 1.5);
}

double HeatPump::cop(double source, double sink) const {
  if (const auto* constant = std::get_if<ConstantCop>(&performance)) return constant->cop;
  if (const auto* carnot = std::get_if<CarnotFraction>(&performance)) {
    return std::max(1.0, carnot->fraction * carnot_cop(source, sink));
  }
  // Far off the table, the edge's COP could exceed what any machine reaches.
  const auto& map = std::get<PerformanceMap>(performance);
  return std::min(look_up(map, map.cop, source, sink), CarnotFraction::best * carnot_cop(source, sink));
}

bool HeatPump::is_outside_map(double source, double sink) const {
  const auto* map = std::get_if<PerformanceMap>(&performance);
  return map != nullptr && !(covers(map->source, source) && covers(map->sink, sink));
}

Consumption HeatPump::consumption(const Conditions& now, const Duty& duty) const {
  return {.input = duty.heat / cop(now.reservoir, duty.supply),
          .outside_map = is_outside_map(now.reservoir, duty.supply)};
}

}  // namespace thermocline
