#include "models/tank/transport.hpp"

#include <algorithm>
#include <array>

namespace thermocline {
namespace {

/// Half of van Leer's limited slope: the harmonic mean of the two differences, and zero at an extreme.
double limited_lean(double below, double above) {
  const double product = below * above;
  return product > 0 ? product / (below + above) : 0.0;
}

}  // namespace

Transport::Transport(const Grid& grid)
    : grid_(&grid), heat_(grid.nodes), upflow_(grid.nodes), flux_(grid.nodes), lean_(grid.nodes) {}

/// By continuity, a passage's whole flow crosses every face between its two ends.
inline void Transport::carry(const Passage& passage, const double* temperature) {
  const std::size_t enters = passage.enters->node;
  heat_[enters] += passage.rate * passage.temperature;
  heat_[passage.leaves] -= passage.rate * temperature[passage.leaves];

  const auto from = static_cast<double>(enters);
  const auto to = static_cast<double>(passage.leaves);
  const double rate = passage.rate;
  const double* number = grid_->number.data();
  double* upflow = upflow_.data();
  for_each_lane(upflow_.size(), [=](std::size_t i, std::size_t) {
    upflow[i] += (number[i] >= from ? rate : 0.0) - (number[i] >= to ? rate : 0.0);
  });
}

inline void Transport::conduct(const double* temperature) {
  const double* conductance = grid_->conductance.data();
  double* flux = flux_.data();
  for_each_lane(flux_.size(),
                [=](std::size_t i, std::size_t) { flux[i] = conductance[i] * (temperature[i] - temperature[i + 1]); });
}

inline void Transport::advect_upwind(const double* temperature) {
  double* upflow = upflow_.data();
  double* flux = flux_.data();
  for_each_lane(flux_.size(), [=](std::size_t i, std::size_t) {
    const double from_below = temperature[i];
    const double from_above = temperature[i + 1];
    flux[i] += upflow[i] * (upflow[i] > 0 ? from_below : from_above);
    upflow[i] = 0;
  });
}

inline void Transport::advect_limited(const double* temperature) {
  const double* interior = grid_->interior.data();
  const double* below = temperature - 1;
  double* lean = lean_.data();
  double* upflow = upflow_.data();
  double* flux = flux_.data();
  for_each_lane(flux_.size(), [=](std::size_t i, std::size_t) {
    lean[i] = limited_lean(interior[i] * (temperature[i] - below[i]), temperature[i + 1] - temperature[i]);
  });
  for_each_lane(flux_.size(), [=](std::size_t i, std::size_t) {
    const double from_below = temperature[i] + lean[i];
    const double from_above = temperature[i + 1] - lean[i + 1];
    flux[i] += upflow[i] * (upflow[i] > 0 ? from_below : from_above);
    upflow[i] = 0;
  });
}

THERMOCLINE_VECTORISED
Balance Transport::rates(const double* temperature, const Loads& loads, double ambient, double* rate) {
  for (const HeatInput& input : loads.heat_inputs) heat_[input.node] += input.heat;
  conduct(temperature);

  double flow = 0;
  double exchange = 0;
  if (!loads.passages.empty()) {
    for (const Passage& passage : loads.passages) {
      carry(passage, temperature);
      flow += passage.rate;
    }
    if (grid_->advection == Advection::upwind) {
      advect_upwind(temperature);
      exchange = flow;
    } else {
      advect_limited(temperature);
      exchange = 2 * flow;  // the slope can double what a face carries
    }
  }

  // Sums run lane by lane, so that every instruction set adds in the same order.
  std::array<double, lanes> lost{};
  const double per_capacity = 1 / grid_->node_capacity;
  const double* loss = grid_->loss.data();
  const double* out_of_top = flux_.data();
  const double* into_bottom = flux_.data() - 1;
  double* heat = heat_.data();
  for_each_lane(heat_.size(), [=, &lost](std::size_t i, std::size_t lane) {
    const double to_room = loss[i] * (temperature[i] - ambient);
    rate[i] = (heat[i] - to_room + (into_bottom[i] - out_of_top[i])) * per_capacity;
    lost[lane] += to_room;
    heat[i] = 0;
  });
  const double total = ((lost[0] + lost[4]) + (lost[2] + lost[6])) + ((lost[1] + lost[5]) + (lost[3] + lost[7]));
  return {total, flow, exchange + grid_->idle_exchange + loads.node_coupling};
}

}  // namespace thermocline
