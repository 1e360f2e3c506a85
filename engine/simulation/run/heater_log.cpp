#include "engine/simulation/run/heater_log.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/simulation/run/hygiene_watch.hpp"

namespace thermocline {
namespace {

/// Infinite where it is not plain.
double widest_network_flow(const Heater& heater, const Scenario& scenario) {
  const auto* network = std::get_if<DistrictHeating>(&heater.source.conversion);
  if (network == nullptr || !scenario.has_store()) return infinity;
  double flow = infinity;
  if (const auto* via = std::get_if<ViaExchanger>(&heater.via)) flow = via->primary_flow.highest();
  if (const auto* via = std::get_if<ViaCoil>(&heater.via)) flow = via->flow.highest();
  if (const auto* via = std::get_if<ViaDirect>(&heater.via)) flow = via->loop.flow.highest();
  return std::min({flow * scenario.water.heat_capacity(), network->max_rate, network->rate_limit.highest()});
}

}  // namespace

HeaterLog::HeaterLog(Plant& plant, const std::vector<Recorder*>& recorders)
    : plant_(&plant), recorders_(&recorders), entries_(plant.scenario().heaters.size()), rates_(plant.state_size()) {
  for (std::size_t heater = 0; heater < entries_.size(); ++heater) {
    widest_.push_back(widest_network_flow(plant.scenario().heaters[heater], plant.scenario()));
    if (!plant.scenario().heaters[heater].control.disinfection) continue;
    entries_[heater].cycle_peaks.assign(plant.network().end(), -infinity);
    shares_ = potable_shares(plant);
  }
}

double HeaterLog::share_reached(std::size_t heater) const {
  // Mixed layers lag their sensor by a little.
  constexpr double nearly = 0.5;
  const std::vector<double>& peaks = entries_[heater].cycle_peaks;
  if (std::isinf(peaks.front())) return infinity;
  const double target = plant_->scenario().heaters[heater].control.disinfection->temperature;
  double share = 0;
  for (std::size_t i = 0; i < peaks.size(); ++i) share += peaks[i] >= target - nearly ? shares_[i] : 0;
  return share;
}

void HeaterLog::note_cycle(std::size_t heater) {
  if (plant_->controller(heater).memory().disinfecting) {
    is_disinfecting_ = true;
    return;
  }
  HeaterTally& entry = entries_[heater];
  entry.least_reached = std::min(entry.least_reached, share_reached(heater));
  std::fill(entry.cycle_peaks.begin(), entry.cycle_peaks.end(), -infinity);
}

void HeaterLog::note_input(std::size_t heater, double time, const double* state) {
  entries_[heater].peaks.read(time, state[plant_->meters().heaters[heater].input], plant_->billing_marks(heater),
                              plant_->scenario().heaters[heater].tariff->peak_over);
}

void HeaterLog::note_peaks(const double* state) {
  for (std::size_t heater = 0; heater < entries_.size(); ++heater) {
    if (!plant_->controller(heater).memory().disinfecting) continue;
    std::vector<double>& peaks = entries_[heater].cycle_peaks;
    for (std::size_t i = 0; i < peaks.size(); ++i) peaks[i] = std::max(peaks[i], state[i]);
  }
}

void HeaterLog::recall(const std::vector<HeaterTally>& tallies) {
  networks_running_ = 0;
  for (std::size_t heater = 0; heater < entries_.size(); ++heater) {
    const std::size_t places = entries_[heater].cycle_peaks.size();
    entries_[heater] = tallies[heater];
    entries_[heater].cycle_peaks.resize(places, -infinity);
    if (entries_[heater].running && plant_->meters().heaters[heater].network_flow != 0) ++networks_running_;
  }
}

std::size_t HeaterLog::switches() const {
  std::size_t count = 0;
  for (const HeaterTally& entry : entries_) count += 2 * entry.starts - (entry.running ? 1 : 0);
  return count;
}

void HeaterLog::note_switch(std::size_t heater, double time) {
  HeaterTally& entry = entries_[heater];
  entry.running = !entry.running;
  if (entry.running) {
    ++entry.starts;
    entry.started_at = time;
  } else {
    entry.end_run(time);
  }
  if (plant_->meters().heaters[heater].network_flow != 0) networks_running_ += entry.running ? 1 : -1;
  for (Recorder* recorder : *recorders_) recorder->event({time, heater, entry.running});
}

void HeaterLog::note_network_flows(const double* state) {
  bool has_rates = false;
  for (std::size_t heater = 0; heater < entries_.size(); ++heater) {
    const std::size_t meter = plant_->meters().heaters[heater].network_flow;
    if (meter == 0 || entries_[heater].peak_rate >= widest_[heater] * (1 - 1e-12)) continue;
    if (!std::exchange(has_rates, true)) plant_->rates(state, rates_.data());
    entries_[heater].peak_rate = std::max(entries_[heater].peak_rate, rates_[meter]);
  }
}

namespace {

NetworkUse network_use(const Heater& heater, const Meters::OfHeater& meter, const double* state,
                       const HeaterTally& entry, double heat_capacity) {
  const double flow = state[meter.network_flow];
  return {.heat = heater.source.has_cop() ? state[meter.heat] - state[meter.input] : state[meter.heat],
          .volume = flow / heat_capacity,
          .peak_flow = entry.peak_rate / heat_capacity,
          .mean_return = flow > 0 ? std::optional(state[meter.network_return] / flow) : std::nullopt};
}

}  // namespace

std::vector<HeaterResult> HeaterLog::results(double began_at, double time, const double* state) const {
  const double heat_capacity = plant_->scenario().water.heat_capacity();
  std::vector<HeaterResult> results;
  for (std::size_t i = 0; i < entries_.size(); ++i) {
    const Heater& heater = plant_->scenario().heaters[i];
    const Meters::OfHeater& meter = plant_->meters().heaters[i];
    HeaterTally entry = entries_[i];
    if (entry.running) entry.end_run(time);
    if (entry.locked_out) entry.locked_time += time - entry.noted_at;

    HeaterResult& result = results.emplace_back();
    result.name = heater.name;
    result.heat = state[meter.heat];
    result.input = state[meter.input];
    result.starts = entry.starts;
    result.on_time = entry.on_time;
    result.longest_run = entry.longest_run;
    result.has_priority = heater.control.priority;
    if (heater.source.has_cop()) {
      result.time_outside_map = entry.locked_time + std::clamp(state[meter.outside_map], 0.0, entry.on_time);
      if (result.input > 0) result.seasonal_cop = result.heat / result.input;
    }
    if (const Collector* collector = heater.source.collector()) {
      const double supplied = plant_->meters().total_supplied(state);
      result.solar = {collector->area, collector->irradiance.integral(began_at, time), entry.locked_time,
                      supplied > 0 ? result.heat / supplied : 0};
    }
    if (heater.source.uses_network()) result.network = network_use(heater, meter, state, entry, heat_capacity);
    if (heater.tariff)
      result.bill = bill_of(*heater.tariff, result, state[meter.priced_input], entry.peaks, time, time - began_at);
    if (heater.control.disinfection) {
      const ControlMemory& memory = plant_->controller(i).memory();
      result.disinfection = {memory.disinfections_begun, memory.disinfections_reached};
      const double share = std::min(entry.least_reached, share_reached(i));
      if (std::isfinite(share) && *std::max_element(shares_.begin(), shares_.end()) > 0)
        result.disinfection->share_reached = share;
    }
  }
  return results;
}

}  // namespace thermocline
