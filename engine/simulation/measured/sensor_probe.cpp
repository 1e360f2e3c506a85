#include "engine/simulation/measured/sensor_probe.hpp"

#include <algorithm>
#include <cmath>

#include "models/numerics/interpolation.hpp"
#include "models/tank/network.hpp"

namespace thermocline {
namespace {

using Kind = SensorResult::Kind;

/// Tells, for rising times, how long some flow has gone on by then.
class FlowClock {
 public:
  explicit FlowClock(const std::vector<const Signal*>& flows) {
    for (const Signal* flow : flows) cursors_.emplace_back(*flow);
  }

  /// Negative if nothing flows just before that time.
  double flowing_at(double time) {
    for (;;) {
      double next = infinity;
      bool flows = false;
      for (SignalCursor& cursor : cursors_) {
        cursor.advance_to(now_);
        next = std::min(next, cursor.next_change());
        flows = flows || cursor.value() > 0;
      }
      if (next >= time - time_resolution) return flows ? time - since_ : -1;
      now_ = next;
      if (!flows) since_ = next;
    }
  }

 private:
  std::vector<SignalCursor> cursors_;
  double now_ = 0;
  double since_ = 0;
};

double between_nodes(const Grid& grid, double share, const double* state) {
  const Between place = locate(grid.centres, share * grid.bounds.back());
  return place.blend(state[grid.first + place.lower], state[grid.first + place.upper]);
}

void score(SensorResult& sensor) {
  const auto count = static_cast<double>(sensor.times.size());
  for (std::size_t i = 0; i < sensor.times.size(); ++i) {
    const double error = sensor.simulated[i] - sensor.measured[i];
    sensor.bias += error / count;
    sensor.rms += error * error / count;
    if (std::abs(error) > std::abs(sensor.largest)) sensor.largest = error;
  }
  sensor.rms = std::sqrt(sensor.rms);
}

}  // namespace

SensorProbe::SensorProbe(const Scenario& scenario) : scenario_(&scenario) {
  const Measured& log = *scenario.measured;
  for (const Sensor& sensor : log.in_tanks)
    add(sensor, {sensor.name, Kind::tank, sensor.place.height, sensor.place.tank}, {});
  if (log.supply) {
    std::vector<const Signal*> flows;
    for (const Tap& tap : scenario.demand.taps) flows.push_back(&tap.amount);
    add(*log.supply, {log.supply->name, Kind::supply}, flows);
  }
  for (const Sensor& sensor : log.at_streams) {
    const Stream& stream = scenario.streams.at(sensor.stream);
    add(sensor, {sensor.name, Kind::stream, stream.leaves, stream.leaves_tank}, {&stream.flow});
  }
  find_next_time();
}

void SensorProbe::add(const Sensor& sensor, SensorResult entry, const std::vector<const Signal*>& flows) {
  FlowClock clock(flows);
  for (const auto [time, value] : sensor.readings) {
    if (time < 0 || time > scenario_->simulation.duration + time_resolution) continue;
    if (entry.kind != Kind::tank && clock.flowing_at(time) < scenario_->measured->settling - time_resolution) continue;
    entry.times.push_back(std::min(time, scenario_->simulation.duration));
    entry.measured.push_back(value);
  }
  entry.simulated.reserve(entry.times.size());
  if (!entry.times.empty()) sensors_.push_back(std::move(entry));
}

void SensorProbe::find_next_time() {
  next_time_ = infinity;
  for (const SensorResult& sensor : sensors_) {
    if (sensor.simulated.size() < sensor.times.size())
      next_time_ = std::min(next_time_, sensor.times[sensor.simulated.size()]);
  }
}

void SensorProbe::look(const Network& network, const double* state, double supply) {
  for (SensorResult& sensor : sensors_) {
    const std::size_t row = sensor.simulated.size();
    if (row == sensor.times.size() || sensor.times[row] > next_time_) continue;
    double value = supply;
    if (sensor.kind == Kind::tank) value = between_nodes(network.grid(sensor.tank), sensor.height, state);
    if (sensor.kind == Kind::stream) value = state[network.grid(sensor.tank).place_at(sensor.height)];
    sensor.simulated.push_back(value);
  }
  find_next_time();
}

MeasuredResult SensorProbe::result() const {
  MeasuredResult result{sensors_};
  const bool has_tank_sensors = !sensors_.empty() && sensors_.front().kind == Kind::tank;
  double squares = 0;
  double count = 0;
  for (SensorResult& sensor : result.sensors) {
    score(sensor);
    if (sensor.kind == Kind::supply) result.supply_rms = sensor.rms;
    if (has_tank_sensors && sensor.kind != Kind::tank) continue;
    squares += sensor.rms * sensor.rms * static_cast<double>(sensor.times.size());
    count += static_cast<double>(sensor.times.size());
  }
  result.rms = std::sqrt(squares / count);
  return result;
}

}  // namespace thermocline
