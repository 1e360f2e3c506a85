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

struct JetLayer {
  std::size_t node;
  double entrainment;
  double distance;
};

/// Round a jet that crosses the tank at this level.
std::vector<JetLayer> layers_across(const JetMixing& model, const Grid& grid, double level, double diameter) {
  std::vector<JetLayer> layers;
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
std::vector<JetLayer> layers_along(const JetMixing& model, const Grid& grid, double level, double diameter,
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

  std::vector<JetLayer> layers(grid.nodes);
  for (std::size_t node = 0; node < grid.nodes; ++node) {
    const double low = std::max(grid.bounds[node], std::min(level, stop));
    const double high = std::min(grid.bounds[node + 1], std::max(level, stop));
    layers[node] = {node, entrainment * std::max(0.0, high - low) / diameter,
                    distance_at(std::abs((low + high) / 2 - level))};
  }
  const double arriving = std::max(0.0, 1 - gap / (longest * grid.diameter));
  for (const JetLayer& spread : layers_across(model, grid, end, diameter)) {
    JetLayer& layer = layers[spread.node];
    const double added = 2 * arriving * spread.entrainment;
    if (added == 0) continue;
    layer.entrainment += added;
    layer.distance = std::lerp(layer.distance, distance_at(gap) + spread.distance, added / layer.entrainment);
  }
  std::erase_if(layers, [](const JetLayer& layer) { return layer.entrainment == 0; });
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
  Nozzle nozzle{.level = level,
                .lift_per_square_rate = model.richardson * speed_per_rate * speed_per_rate / gravity,
                .plume_growth = model.plume / diameter,
                .eddy_length = model.stirring * grid.diameter,
                .is_axial = is_axial,
                .entrainment = NodeArray(grid.nodes),
                .distance = NodeArray(grid.nodes)};
  const std::size_t port = grid.node_at(inlet.height);
  NodeRange reach{port, port + 1};
  for (const JetLayer& layer : is_axial
                                   ? layers_along(model, grid, level, diameter, inlet.type == InletType::from_below)
                                   : layers_across(model, grid, level, diameter)) {
    nozzle.entrainment[layer.node] = layer.entrainment;
    nozzle.distance[layer.node] = layer.distance;
    reach = {std::min(reach.first, layer.node), std::max(reach.last, layer.node + 1)};
  }
  const std::size_t width = kernels().width;
  nozzle.reach = {reach.first - reach.first % width, (reach.last + width - 1) / width * width};
  return nozzle;
}

Plume follow_plume(const Grid& grid, const Port& port, const double* temperature, Inflow inflow, Spread spread,
                   PlumePath& path) {
  constexpr double rounding = 1e-9;
  const bool rises = inflow.temperature > temperature[port.node];
  const std::size_t end = rises ? grid.nodes - 1 : 0;
  std::size_t node = port.node;
  path.first = path.last = node;
  path.taken[node] = 0;
  path.left[node] = inflow.rate;
  if (node == end || std::abs(inflow.temperature - temperature[node]) < rounding) return {0, 0, node};

  const double sign = rises ? 1 : -1;
  double rate = inflow.rate;
  double excess = sign * (inflow.temperature - temperature[node]);  // over the water round it
  double level = port.nozzle.level;
  double source = inflow.rate;  // the part of the inflow that is still on its way
  double largest = inflow.rate;
  double stirring = 0;
  spread.heat[node] -= inflow.rate * inflow.temperature;
  for (std::size_t next = 0; node != end && excess > 0; node = next) {
    next = rises ? node + 1 : node - 1;
    const double step = sign * (temperature[next] - temperature[node]);
    // The plume takes in pull / fading. It is diluted by that, whatever part of it stays here.
    const double pull = port.nozzle.plume_growth * source * std::abs(grid.centres[next] - level) * excess;
    const double fading = excess + fading_difference;
    const double diluted = excess * (rate * fading) / (rate * fading + pull);
    double taken = pull / fading;
    double left = 0;
    if (excess < step) {  // between the temperatures of two nodes, it splits between them in proportion
      const double onward = excess / step;
      left = (1 - onward) * rate;
      taken *= onward;
      source *= onward;
    }
    spread.heat[node] += left * (temperature[node] + sign * excess) - taken * temperature[node];
    path.taken[node] = taken;
    path.left[node] = left;
    rate = (rate - left) + taken;
    excess = diluted - step;
    level = grid.centres[next];
    // As much water moves the other way round the plume.
    spread.upflow[std::min(node, next)] -= sign * rate;
    largest = std::max(largest, rate);
    if (port.nozzle.eddy_length == 0) continue;
    const double eddies = rate * port.nozzle.eddy_length / std::abs(level - grid.centres[node]);
    spread.heat[node] += sign * eddies * step;
    spread.heat[next] -= sign * eddies * step;
    stirring = std::max(stirring, 2 * eddies);
  }
  spread.heat[node] += rate * (temperature[node] + sign * excess);
  path.taken[node] = 0;
  path.left[node] = rate;
  (rises ? path.last : path.first) = node;
  return {largest - inflow.rate, stirring, node};
}

void widen_outflow(const JetMixing& model, const Grid& grid, const Drain& drain, const double* temperature, double rate,
                   Spread spread) {
  const double room = std::min(drain.level, grid.bounds.back() - drain.level);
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
