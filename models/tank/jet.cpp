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
constexpr std::array<double, 6> widening{1, 2, 5, 1, 1, 1};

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

/// Round a jet that crosses the tank at this level.
std::vector<Nozzle::Layer> layers_across(const JetMixing& model, const Grid& grid, double level, double diameter) {
  std::vector<Nozzle::Layer> layers;
  const double reach = model.reach * grid.diameter;
  for (std::size_t node = 0; node < grid.nodes; ++node) {
    const double low = grid.bounds[node] - level;
    const double high = grid.bounds[node + 1] - level;
    const double share = peaked_share(high / reach) - peaked_share(low / reach);
    // The mean distance of the node's water from the jet's axis.
    const double distance = (high * std::abs(high) - low * std::abs(low)) / (2 * (high - low));
    if (share > 0) layers.push_back({node, model.entrainment * grid.diameter / diameter * share, distance});
  }
  return layers;
}

/// Ahead of a jet that points up or down. It takes in 0.32 inflows for each of its diameters that it travels (Ricou
/// and Spalding 1961), and against buoyancy it turns back after 1.74 Fr diameters (Turner 1966). Where it meets the
/// floor or the lid, it spreads there like two jets from the side.
std::vector<Nozzle::Layer> layers_along(const JetMixing& model, const Grid& grid, double level, double diameter,
                                        bool points_up) {
  constexpr double entrainment = 0.32;
  constexpr double penetration = 1.74;
  constexpr double longest = 3;  // tank diameters, within which a confined jet is spent
  const double end = points_up ? grid.bounds.back() : 0;
  const double gap = std::abs(end - level);
  const double stop = level + std::copysign(std::min(gap, longest * grid.diameter), end - level);
  // With this distance, Ri reaches Ri₀ just where the jet turns back.
  const auto distance_at = [&](double travel) {
    return model.richardson * std::pow(travel / penetration, 2) / diameter;
  };

  std::vector<Nozzle::Layer> layers(grid.nodes);
  for (std::size_t node = 0; node < grid.nodes; ++node) {
    const double low = std::max(grid.bounds[node], std::min(level, stop));
    const double high = std::min(grid.bounds[node + 1], std::max(level, stop));
    layers[node] = {node, entrainment * std::max(0.0, high - low) / diameter,
                    distance_at(std::abs((low + high) / 2 - level))};
  }
  const double arriving = std::max(0.0, 1 - gap / (longest * grid.diameter));
  for (const Nozzle::Layer& spread : layers_across(model, grid, end, diameter)) {
    Nozzle::Layer& layer = layers[spread.node];
    const double added = 2 * arriving * spread.entrainment;
    if (added == 0) continue;
    layer.entrainment += added;
    layer.distance = std::lerp(layer.distance, distance_at(gap) + spread.distance, added / layer.entrainment);
  }
  std::erase_if(layers, [](const Nozzle::Layer& layer) { return layer.entrainment == 0; });
  return layers;
}

}  // namespace

double usual_inlet_diameter(double volume) { return 40 * units::millimetre * std::max(0.5, std::cbrt(volume)); }

Nozzle make_nozzle(const JetMixing& model, const Inlet& inlet, const Grid& grid) {
  const double diameter = inlet.diameter.value_or(usual_inlet_diameter(grid.shape.volume)) *
                          widening.at(static_cast<std::size_t>(inlet.type));
  const double speed_per_rate = 1 / (std::numbers::pi / 4 * diameter * diameter * grid.heat_capacity * grid.count);
  const bool is_axial = inlet.type >= InletType::dip_tube;
  const double level = inlet.height * grid.bounds.back();
  return {.level = level,
          .lift_per_square_rate = model.richardson * speed_per_rate * speed_per_rate / gravity,
          .plume_growth = model.plume / diameter,
          .eddy_length = model.stirring * grid.diameter,
          .is_axial = is_axial,
          .layers = is_axial ? layers_along(model, grid, level, diameter, inlet.type == InletType::from_below)
                             : layers_across(model, grid, level, diameter)};
}

double mix_jet(const Port& port, const double* temperature, Inflow& inflow, Spread spread) {
  const Nozzle& nozzle = port.nozzle;
  // The trade falls off as 1 / (1 + Ri/Ri₀), with Ri = g Δρ/ρ × distance / speed².
  // A jet along the tank ends more sharply, with the square of that ratio.
  const double lift = nozzle.lift_per_square_rate * inflow.rate * inflow.rate + 1e-300;
  std::array<double, max_nodes> trade;  // left unset: clearing it would cost more than all the rest
  double flow = 1;
  double warming = 0;
  for (std::size_t i = 0; i < nozzle.layers.size(); ++i) {
    const Nozzle::Layer& layer = nozzle.layers[i];
    const double difference = temperature[layer.node] - inflow.temperature;
    const double lightness = water_expansion(inflow.temperature + difference / 2) * std::abs(difference);
    double hindrance = lightness * layer.distance;
    if (nozzle.is_axial) hindrance *= std::min(hindrance / lift, 1e9);
    trade[i] = layer.entrainment * lift / (lift + hindrance);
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
  if (port.node == end || std::abs(inflow.temperature - temperature[port.node]) < rounding) return {0, 0, port.node};

  const double sign = rises ? 1 : -1;
  Inflow plume = inflow;
  double level = port.nozzle.level;
  double source = inflow.rate;  // the part of the inflow that is still on its way
  double largest = inflow.rate;
  spread.heat[port.node] -= inflow.rate * inflow.temperature;
  double stirring = 0;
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
    if (port.nozzle.eddy_length == 0) continue;
    const double eddies = plume.rate * port.nozzle.eddy_length / std::abs(level - grid.centres[node]);
    spread.heat[node] += sign * eddies * step;
    spread.heat[next] -= sign * eddies * step;
    stirring = std::max(stirring, 2 * eddies);
  }
  spread.heat[node] += plume.rate * plume.temperature;
  return {largest - inflow.rate, stirring, node};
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
