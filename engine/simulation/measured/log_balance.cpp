#include "engine/simulation/measured/log_balance.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/base/amounts.hpp"
#include "models/numerics/interpolation.hpp"
#include "models/tank/network.hpp"

namespace thermocline {
namespace {

class Log {
 public:
  /// From time zero to `end`.
  Log(const Scenario& scenario, double end)
      : scenario_(&scenario),
        end_(end),
        log_(scenario.measured.get()),
        network_(scenario.stores(), scenario.water, 0, scenario.coils()) {}

  [[nodiscard]] double stored_heat(double time) const {
    NodeArray state(network_.end() + network_.metal().places());
    for (const Grid& grid : network_.grids()) {
      const std::vector<double> nodes = grid.temperatures(log_->profile(grid.index, time));
      std::copy(nodes.begin(), nodes.end(), state.data() + grid.first);
    }
    network_.metal().settle(state.data());
    return network_.heat(state.data()) + network_.metal().heat(state.data());
  }

  [[nodiscard]] double loss() const {
    constexpr int samples = 200;
    constexpr int heights = 20;
    const double step = end_ / samples;
    double sum = 0;
    for (int i = 0; i < samples; ++i) {
      const double time = (i + 0.5) * step;
      for (const Grid& grid : network_.grids()) {
        double mean = 0;
        for (int j = 0; j < heights; ++j) mean += at({(j + 0.5) / heights, grid.index}, time) / heights;
        sum += grid.ua * (mean - scenario_->ambient.at(time)) * step;
      }
    }
    return sum;
  }

  /// Adds the heat that a flow brings or takes, as it enters at `inflow` and leaves as `pipe` or a place shows.
  void add_flow(const Signal& flow, const Signal& inflow, const Sensor* pipe, Place leaves, LogBalance& balance) const {
    const double end = end_;
    SignalCursor flows(flow);
    SignalCursor entering(inflow);
    for (double time = 0; time < end - time_resolution; flows.advance_to(time), entering.advance_to(time)) {
      const double longest = flows.value() > 0 ? time + end / 1000 : end;
      const double next = std::min({flows.next_change(), entering.next_change(), longest, end});
      if (flows.value() > 0) {
        const double middle = (time + next) / 2;
        const double heat = flows.value() * scenario_->water.heat_capacity() * (next - time) *
                            (entering.value() - (pipe != nullptr ? pipe->at(middle) : at(leaves, middle)));
        (heat > 0 ? balance.supplied : balance.delivered) += std::abs(heat);
      }
      time = next;
    }
  }

 private:
  [[nodiscard]] double at(Place place, double time) const {
    const std::vector<Layer> layers = log_->profile(place.tank, time);
    std::vector<double> heights;
    heights.reserve(layers.size());
    for (const Layer& layer : layers) heights.push_back(layer.height);
    const Between between = locate(heights, place.height);
    return between.blend(layers[between.lower].temperature, layers[between.upper].temperature);
  }

  const Scenario* scenario_;
  double end_;
  const Measured* log_;
  Network network_;
};

bool taps_get_stored_water(const Scenario& scenario) {
  const bool is_direct = std::holds_alternative<DirectDelivery>(scenario.delivery);
  const auto takes_it_as_it_is = [&](const Tap& tap) { return !tap.is_heat && (is_direct || !tap.temperature); };
  return stores_drinking_water(scenario.delivery) && !scenario.delivery_temperature &&
         std::all_of(scenario.demand.taps.begin(), scenario.demand.taps.end(), takes_it_as_it_is);
}

}  // namespace

double LogBalance::residual_share() const {
  const double larger =
      std::max(supplied + std::max(0.0, -stored_change), delivered + loss + std::max(0.0, stored_change));
  return larger > 0 ? residual() / larger : 0;
}

std::optional<LogBalance> log_balance(const Scenario& scenario, const RunResult& run) {
  const Measured& measured = *scenario.measured;
  if (!scenario.has_store()) return std::nullopt;
  // It ends with the first sensor that does, and needs them all from the start.
  double end = run.duration;
  for (const Sensor& sensor : measured.in_tanks)
    end = sensor.reaches(0) ? std::min(end, sensor.readings.back().start) : 0;
  for (std::size_t tank = 0; tank < scenario.stores().size(); ++tank) {
    if (measured.profile(tank, 0).empty() || !(end > 0)) return std::nullopt;
  }
  double by_heaters = 0;
  for (std::size_t i = 0; i < scenario.heaters.size(); ++i) {
    if (!scenario.heaters[i].source.is_buffer()) by_heaters += run.heaters[i].heat;
  }
  // Heat that only the run knows cannot be shared out over a part of it.
  const bool needs_the_run = by_heaters != 0 || run.energy.pipe_loss != 0 || !taps_get_stored_water(scenario);
  if (needs_the_run && run.duration - end > 2 * measured.in_tanks.front().row_length) return std::nullopt;
  const double of_the_run = end / run.duration;
  const Log log(scenario, end);
  LogBalance balance{.loss = log.loss() + of_the_run * run.energy.pipe_loss,
                     .stored_change = log.stored_heat(end) - log.stored_heat(0)};
  double by_streams = 0;
  for (std::size_t i = 0; i < scenario.streams.size(); ++i) {
    const Stream& stream = scenario.streams[i];
    const auto pipe = std::find_if(measured.at_streams.begin(), measured.at_streams.end(),
                                   [i](const Sensor& sensor) { return sensor.stream == i; });
    log.add_flow(stream.flow, stream.temperature, pipe != measured.at_streams.end() ? &*pipe : nullptr,
                 {stream.leaves, stream.leaves_tank}, balance);
    by_streams += run.streams[i].heat;
  }
  balance.supplied += of_the_run * by_heaters;
  if (!taps_get_stored_water(scenario)) {
    balance.delivered += of_the_run * (run.energy.delivered - run.energy.supplied + by_heaters + by_streams);
    return balance;
  }
  const std::size_t last = series_ends(scenario.stores()).second;
  for (const Tap& tap : scenario.demand.taps) {
    log.add_flow(tap.amount, scenario.cold_water, measured.supply ? &*measured.supply : nullptr,
                 {scenario.stores()[last].outlet, last}, balance);
  }
  return balance;
}

void warn_of_measurements(const Scenario& scenario, RunResult& run) {
  const MeasuredResult& measured = *run.measured;
  constexpr double doubtful = 0.1;
  if (measured.sensors.empty())
    add_warning(run, "no measured reading counts: none lies within the run, or in a pipe with a settled flow");
  if (!measured.balance || std::abs(measured.balance->residual_share()) <= doubtful) return;
  const Measured& log = *scenario.measured;
  const bool lacks_a_pipe =
      log.at_streams.size() < scenario.streams.size() || (!log.supply && !scenario.demand.taps.empty());
  add_warning(
      run,
      {"the log's own energy balance is off by {}{}",
       {fixed_amount(std::abs(measured.balance->residual_share()) / units::percent, "%", 0),
        lacks_a_pipe
            ? ", with the nearest sensor standing in for an outlet; if that is logged, name it in "
              "measured.supply or measured.streams"
            : ", which no model can follow; check its flows, the sensors' heights, and the tank's volume and loss"}});
}

}  // namespace thermocline
