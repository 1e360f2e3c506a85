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
  return clamped_root([&](double sink) { return sink - reach(sink); }, uptake.temperature, now.supply, 1e-8);
}

}  // namespace

bool Source::uses_network() const {
  return std::visit([](const auto& kind) { return kind.uses_network; }, conversion);
}

bool Source::has_cop() const {
  return std::visit([](const auto& kind) { return kind.has_cop; }, conversion);
}

Duty ActiveSource::serve(const Uptake& uptake) const {
  double supply = std::visit([&](const auto& kind) { return supply_temperature(kind, now, uptake); }, *conversion);
  // A machine cannot cool its flow. Network water can: it arrives at its own temperature.
  if (!std::holds_alternative<DistrictHeating>(*conversion)) supply = std::max(supply, uptake.temperature);
  return {uptake.conductance * (supply - uptake.temperature), supply, uptake.rate};
}

double ActiveSource::rate_heated(double cold, double hot) const {
  const double lift =
      hot - std::max(cold, std::visit([&](const auto& kind) { return kind.preheat(now); }, *conversion));
  return lift > 0 ? capacity(hot) / lift : infinity;
}

}  // namespace thermocline
