#include "models/tank/jet.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "models/units.hpp"

namespace thermocline {
namespace {

/// How much wider than its pipe each type of inlet acts. Only the plain pipe rests on measurements: a baffle is
/// assumed to spread the flow over 4 times the pipe's area, and a diffuser over 25 times.
constexpr std::array<double, 3> widening{1, 2, 5};

/// A plume whose temperature differs by less than about this, in K, no longer drives its own entrainment.
constexpr double fading_difference = 0.3;

/// The integral of a weight that falls from the middle to zero at ±1, as (1 − |x|)² or as 1 − |x|.
double peaked_share(double x) {
  const double rest = 1 - std::min(std::abs(x), 1.0);
  return std::copysign(1 - rest * rest * rest, x) / 3;
}

double triangular_share(double x) {
  const double rest = 1 - std::min(std::abs(x), 1.0);
  return std::copysign(1 - rest * rest, x) / 2;
}

}  // namespace

double usual_inlet_diameter(double volume) { return 40 * units::millimetre * std::max(0.5, std::cbrt(volume)); }

Nozzle make_nozzle(const JetMixing& model, const Inlet& inlet, const Grid& grid) {
  const double diameter = inlet.diameter.value_or(usual_inlet_diameter(grid.shape.volume)) *
                          widening.at(static_cast<std::size_t>(inlet.type));
  const double speed_per_rate = 1 / (std::numbers::pi / 4 * diameter * diameter * grid.heat_capacity * grid.count);
  Nozzle nozzle{.level = inlet.height * grid.bounds.back(),
                .lift_per_square_rate = model.richardson * speed_per_rate * speed_per_rate / gravity,
                .plume_growth = model.plume / diameter,
                .layers = {}};
  const double reach = model.reach * grid.diameter;
  for (std::size_t node = 0; node < grid.nodes; ++node) {
    const double low = grid.bounds[node] - nozzle.level;
    const double high = grid.bounds[node + 1] - nozzle.level;
    const double share = peaked_share(high / reach) - peaked_share(low / reach);
    // The mean distance of the node's water from the jet's axis.
    const double distance = (high * std::abs(high) - low * std::abs(low)) / (2 * (high - low));
    if (share > 0) nozzle.layers.push_back({node, model.entrainment * grid.diameter / diameter * share, distance});
  }
  return nozzle;
}

double mix_jet(const Port& port, const double* temperature, Inflow& inflow, Spread spread) {
  const Nozzle& nozzle = port.nozzle;
  // The trade falls off as 1 / (1 + Ri/Ri₀), with Ri = g Δρ/ρ × distance / speed².
  const double lift = nozzle.lift_per_square_rate * inflow.rate * inflow.rate + 1e-300;
  std::array<double, max_nodes> trade;  // left unset: clearing it would cost more than all the rest
  double flow = 1;
  double warming = 0;
  for (std::size_t i = 0; i < nozzle.layers.size(); ++i) {
    const Nozzle::Layer& layer = nozzle.layers[i];
    const double difference = temperature[layer.node] - inflow.temperature;
    const double lightness = water_expansion(inflow.temperature + difference / 2) * std::abs(difference);
    trade[i] = layer.entrainment * lift / (lift + lightness * layer.distance);
    flow += trade[i];
    warming += trade[i] * difference;
  }
  const double per_flow = 1 / flow;
  warming *= per_flow;
  const Inflow mixed{inflow.rate, inflow.temperature + warming};

  double coupling = 0;
  for (std::size_t i = 0; i < nozzle.layers.size(); ++i) {
    const std::size_t node = nozzle.layers[i].node;
    const double own_inflow = node == port.node ? 1 : 0;
    spread.heat[node] += mixed.rate * (trade[i] * (mixed.temperature - temperature[node]) + own_inflow * warming);
    // Part of what a node gets back is its own water.
    coupling = std::max(coupling, trade[i] * (1 - (trade[i] + own_inflow) * per_flow));
  }
  inflow = mixed;
  return coupling * inflow.rate;
}

Plume follow_plume(const Grid& grid, const Port& port, const double* temperature, Inflow inflow, Spread spread) {
  constexpr double rounding = 1e-9;
  const bool rises = inflow.temperature > temperature[port.node];
  const std::size_t end = rises ? grid.nodes - 1 : 0;
  if (port.node == end || std::abs(inflow.temperature - temperature[port.node]) < rounding) return {0, port.node};

  const double sign = rises ? 1 : -1;
  Inflow plume = inflow;
  double level = port.nozzle.level;
  double source = inflow.rate;  // the part of the inflow that is still on its way
  double largest = inflow.rate;
  spread.heat[port.node] -= inflow.rate * inflow.temperature;
  std::size_t node = port.node;
  for (std::size_t next = 0; node != end; node = next) {
    next = rises ? node + 1 : node - 1;
    // Between the temperatures of two nodes, the plume splits between them in proportion.
    const double excess = sign * (plume.temperature - temperature[node]);
    const double step = sign * (temperature[next] - temperature[node]);
    if (excess <= 0) break;
    const double onward = excess >= step ? 1 : excess / step;
    spread.heat[node] += (1 - onward) * plume.rate * plume.temperature;

    // The plume takes in pull / (excess + fading_difference), and the split changes nothing about its temperature.
    const double pull = port.nozzle.plume_growth * source * std::abs(grid.centres[next] - level) * excess;
    plume.temperature -= sign * excess * pull / (plume.rate * (excess + fading_difference) + pull);
    const double entrained = onward * (pull / (excess + fading_difference));
    spread.heat[node] -= entrained * temperature[node];
    plume.rate = onward * plume.rate + entrained;
    source *= onward;
    level = grid.centres[next];
    // As much water moves the other way round the plume.
    spread.upflow[std::min(node, next)] -= sign * plume.rate;
    largest = std::max(largest, plume.rate);
  }
  spread.heat[node] += plume.rate * plume.temperature;
  return {largest - inflow.rate, node};
}

void widen_outflow(const JetMixing& model, const Grid& grid, const Drain& drain, const double* temperature, double rate,
                   Spread spread) {
  const double room = std::min(drain.level, grid.bounds.back() - drain.level);
  if (room <= 0) return;
  // Craya's thickness of selective withdrawal grows as Q^(2/5); its weak dependence on density is in the constant.
  const double flow = rate / (grid.heat_capacity * grid.count);
  const double per_reach = 1 / std::min(model.withdrawal * std::pow(flow * flow / gravity, 0.2), room);
  const auto beyond = [&](std::size_t bound) {
    return rate * (0.5 - std::abs(triangular_share((grid.bounds[bound] - drain.level) * per_reach)));
  };

  double gathered = 0;
  double flowing = beyond(drain.node + 1);
  for (std::size_t node = drain.node + 1; node < grid.nodes && flowing > 0; ++node) {
    spread.upflow[node - 1] += flowing;
    const double drawn = flowing - beyond(node + 1);
    spread.heat[node] -= drawn * temperature[node];
    gathered += drawn * temperature[node];
    flowing -= drawn;
  }
  flowing = beyond(drain.node);
  for (std::size_t node = drain.node; node-- > 0 && flowing > 0;) {
    spread.upflow[node] -= flowing;
    const double drawn = flowing - beyond(node);
    spread.heat[node] -= drawn * temperature[node];
    gathered += drawn * temperature[node];
    flowing -= drawn;
  }
  spread.heat[drain.node] += gathered;
}

}  // namespace thermocline
