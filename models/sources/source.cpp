#include "models/sources/source.hpp"

#include <algorithm>
#include <cmath>

#include "models/numerics/root.hpp"

namespace thermocline {
namespace {

template <class Kind>
double supply_temperature(const Kind& kind, const Conditions& now, const Uptake& uptake) {
  const auto reach = [&](double sink) {
    const double power = kind.capacity(now, sink);
    return std::max(uptake.temperature + power / uptake.conductance, kind.preheat(now) + power / uptake.rate);
  };
  if (!kind.follows_sink() || uptake.temperature >= now.supply) return std::min(now.supply, reach(now.supply));
  // Capacity changes by about 1 % a kelvin, so the first estimates nearly always bracket the answer closely.
  const auto excess = [&](double sink) { return sink - reach(sink); };
  constexpr double tolerance = 1e-6;
  const double first = std::min(now.supply, reach(uptake.temperature));
  const double at_first = excess(first);
  if (std::abs(at_first) <= tolerance || (at_first < 0 && first == now.supply)) return first;
  const double second = std::clamp(first - 2 * at_first, uptake.temperature, now.supply);
  const double at_second = excess(second);
  if (at_first * at_second > 0) return clamped_root(excess, uptake.temperature, now.supply, tolerance);
  return first < second ? find_root(excess, {first, at_first}, {second, at_second}, tolerance)
                        : find_root(excess, {second, at_second}, {first, at_first}, tolerance);
}

double supply_temperature(const Collector& collector, const Conditions& now, const Uptake& uptake) {
  return std::min(now.supply, collector.outlet_temperature(now, uptake));
}

}  // namespace

bool Source::uses_network() const {
  return std::visit([](const auto& kind) { return kind.uses_network; }, conversion);
}

bool Source::has_cop() const {
  return std::visit([](const auto& kind) { return kind.has_cop; }, conversion);
}

bool Source::has_valve() const {
  return std::visit([](const auto& kind) { return kind.has_valve; }, conversion);
}

bool Source::is_on_demand() const {
  return std::visit([](const auto& kind) { return kind.is_on_demand; }, conversion);
}

bool Source::has_own_power() const {
  return std::visit([](const auto& kind) { return kind.has_own_power; }, conversion);
}

bool Source::is_immersed() const {
  return std::visit([](const auto& kind) { return kind.is_immersed; }, conversion);
}

double Source::highest_power() const {
  return std::min(power.highest(), std::visit([](const auto& kind) { return kind.highest_capacity(); }, conversion));
}

Duty ActiveSource::serve(const Uptake& uptake) const {
  double supply = std::visit([&](const auto& kind) { return supply_temperature(kind, now, uptake); }, *conversion);
  // A machine cannot cool its flow. Network water can: it arrives at its own temperature.
  if (!has_valve()) supply = std::max(supply, uptake.temperature);
  return {uptake.conductance * (supply - uptake.temperature), supply, uptake.rate};
}

double ActiveSource::rate_heated(double cold, double hot) const {
  const double lift =
      hot - std::max(cold, std::visit([&](const auto& kind) { return kind.preheat(now); }, *conversion));
  const double sink = std::visit([&](const auto& kind) { return kind.sink_of(cold, hot); }, *conversion);
  return lift > 0 ? capacity(sink) / lift : infinity;
}

}  // namespace thermocline
