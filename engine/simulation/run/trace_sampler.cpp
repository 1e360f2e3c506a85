#include "engine/simulation/run/trace_sampler.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/base/errors.hpp"
#include "engine/simulation/run/simulate.hpp"

namespace thermocline {
// In the order in which `TraceSampler::record` fills them.
std::vector<TraceColumn> trace_columns() {
  return {
      {"supply_temperature", "degC", "the best temperature that the taps can get"},
      {"lowest_supply", "degC", "supply temperature at the least margin within the step; NaN if no tap was open"},
      {"setpoint", "degC", "setpoint at that moment"},
      {"mean_temperature", "degC", "mean temperature of all stored water"},
      {"tap_flow", "l/min", "flow at the taps"},
      {"hot_flow", "l/min", "flow taken from the store or the source"},
      {"supplied_power", "kW", "heat from the heaters and warming streams"},
      {"delivered_power", "kW", "heat to the taps and cooling streams"},
      {"unmet_power", "kW", "heat that the taps lacked"},
      {"tank_loss_power", "kW", "heat lost through the envelope"},
      {"pipe_loss_power", "kW", "heat lost in circulation and distribution"},
      {"heater_power", "kW", "heat from each heater", "heater"},
      {"heater_input_power", "kW", "electricity, fuel or bought heat of each heater", "heater"},
      {"stream_outlet_temperature", "degC", "temperature at which each stream leaves", "stream"},
  };
}

std::vector<TraceColumn> further_trace_columns() {
  return {
      {"circulation_return_temperature", "degC", "temperature at which the circulation returns; NaN while it rests"},
      {"network_flow", "l/h", "flow of district-heating water"},
      {"network_return_temperature", "degC", "its return temperature, weighted by flow; NaN if none flows"},
      {"tank_mean_temperature", "degC", "mean temperature of each tank", "tank"},
  };
}

double output_rows(const Simulation& simulation) {
  return 1 + std::ceil(simulation.duration / simulation.output_step * (1 - 1e-12));
}

double output_time(const Simulation& simulation, std::size_t row) {
  // Times are multiples of the step, so that no rounding piles up.
  const auto number = static_cast<double>(row);
  return number + 1 < output_rows(simulation) ? number * simulation.output_step : simulation.duration;
}

TraceSampler::TraceSampler(Plant& plant, const std::vector<Recorder*>& recorders, double start)
    : plant_(&plant), recorders_(&recorders) {
  if (recorders.empty()) return;
  const Scenario& scenario = plant.scenario();
  const double rows = output_rows(scenario.simulation);
  if (rows > max_output_rows) {
    throw InputError(fmt::format("the run would record {:.0f} rows, and the limit is {}", rows, max_output_rows),
                     "choose a longer simulation.output_step");
  }
  rows_ = static_cast<std::size_t>(rows);
  while (start > 0 && row_ < rows_ && output_time(scenario.simulation, row_) <= start) ++row_;
  next_time_ = row_ < rows_ ? output_time(scenario.simulation, row_) : infinity;
  previous_.resize(plant.state_size());

  TraceLayout layout{.rows = rows_ - row_, .heights = {}, .heaters = {}, .streams = {}, .columns = trace_columns()};
  for (const Heater& heater : scenario.heaters) layout.heaters.push_back(heater.name);
  for (const Stream& stream : scenario.streams) layout.streams.push_back(stream.name);
  const bool has_several_tanks = scenario.stores().size() > 1;
  for (const Grid& grid : plant.network().grids()) {
    layout.heights.insert(layout.heights.end(), grid.centres.begin(), grid.centres.end());
    if (!has_several_tanks) continue;
    layout.tanks.push_back(scenario.stores()[grid.index].name);
    layout.tank_nodes.push_back(grid.nodes);
  }
  has_network_ = std::any_of(scenario.heaters.begin(), scenario.heaters.end(),
                             [](const Heater& heater) { return heater.source.uses_network(); });
  const std::array has_part{scenario.circulation.has_value(), has_network_, has_network_, has_several_tanks};
  for (std::size_t i = 0; i < has_part.size(); ++i) {
    if (has_part[i]) layout.columns.push_back(further_trace_columns()[i]);
  }
  nodes_.resize(plant.network().nodes());
  for (Recorder* recorder : recorders) recorder->begin(layout);
}

void TraceSampler::count_from(double time, const double* state, double tap_volume) {
  previous_.assign(state, state + previous_.size());
  previous_time_ = time;
  previous_tap_volume_ = tap_volume;
}

void TraceSampler::add_further_values(const double* state, double per_time) {
  const Scenario& scenario = plant_->scenario();
  if (scenario.circulation) values_.push_back(plant_->is_circulating() ? plant_->loop_return(state) : not_a_number);
  if (has_network_) {
    double flow = 0;
    double returned = 0;
    for (const Meters::OfHeater& meter : plant_->meters().heaters) {
      if (meter.network_flow == 0) continue;
      flow += state[meter.network_flow] - previous_[meter.network_flow];
      returned += state[meter.network_return] - previous_[meter.network_return];
    }
    // Less than a millilitre is the solver's noise.
    const double volume = flow / scenario.water.heat_capacity();
    values_.push_back(volume * per_time / units::litre_per_hour);
    values_.push_back(volume > 1e-6 ? returned / flow : not_a_number);
  }
  if (scenario.stores().size() == 1) return;
  for (const Grid& grid : plant_->network().grids())
    values_.push_back(plant_->network().heat_in(grid.index, state) / grid.capacity());
}

void TraceSampler::record(const double* state, double tap_volume) {
  const Scenario& scenario = plant_->scenario();
  const Meters& meters = plant_->meters();
  const Network& network = plant_->network();
  network.gather(state, nodes_.data());
  const double per_time = row_ > 0 ? 1 / (next_time_ - previous_time_) : 0;
  const auto kilowatts = [&](double heat) { return heat * per_time / units::kilowatt; };
  const auto metered = [&](std::size_t meter) { return state[meter] - previous_[meter]; };

  const double supply = plant_->supply_temperature(state);
  if (plant_->is_drawing()) note_supply(supply);
  values_ = {supply,
             lowest_supply_,
             setpoint_,
             network.heat(state) / network.capacity(),
             (tap_volume - previous_tap_volume_) * per_time / units::litre_per_minute,
             metered(meters.hot_flow) / scenario.water.heat_capacity() * per_time / units::litre_per_minute,
             kilowatts(meters.total_supplied(state) - meters.total_supplied(previous_.data())),
             kilowatts(meters.total_delivered(state) - meters.total_delivered(previous_.data())),
             kilowatts(metered(meters.unmet)),
             kilowatts(meters.total_tank_loss(state) - meters.total_tank_loss(previous_.data())),
             kilowatts(metered(meters.pipe_loss))};
  for (const Meters::OfHeater& heater : meters.heaters) values_.push_back(kilowatts(metered(heater.heat)));
  for (const Meters::OfHeater& heater : meters.heaters) values_.push_back(kilowatts(metered(heater.input)));
  for (const Stream& stream : scenario.streams)
    values_.push_back(state[network.grid(stream.leaves_tank).place_at(stream.leaves)]);
  add_further_values(state, per_time);
  for (Recorder* recorder : *recorders_) recorder->row({next_time_, nodes_, values_});

  count_from(next_time_, state, tap_volume);
  lowest_supply_ = not_a_number;
  setpoint_ = not_a_number;
  next_time_ = ++row_ < rows_ ? output_time(scenario.simulation, row_) : infinity;
}

}  // namespace thermocline
