#pragma once

#include <vector>

#include "engine/simulation/plant/plant.hpp"
#include "engine/simulation/run/recorder.hpp"
#include "engine/simulation/run/result.hpp"
#include "engine/simulation/run/run_state.hpp"

namespace thermocline {

/// Follows the heaters through a run: starts, run times, lock-outs, peak network flows and disinfections.
class HeaterLog {
 public:
  HeaterLog(Plant& plant, const std::vector<Recorder*>& recorders);

  /// After each update of the plant.
  void note_switches(double time, const double* state) {
    is_disinfecting_ = false;
    for (std::size_t heater = 0; heater < entries_.size(); ++heater) {
      HeaterTally& entry = entries_[heater];
      if (entry.locked_out) entry.locked_time += time - entry.noted_at;
      entry.noted_at = time;
      entry.locked_out = plant_->is_kept_off(heater);
      if (!entry.cycle_peaks.empty()) note_cycle(heater);
      if (plant_->meters().heaters[heater].priced_input != 0) note_input(heater, time, state);
      if (plant_->is_running(heater) != entry.running) note_switch(heater, time);
    }
  }

  /// After each step and each update.
  void note_flows(const double* state) {
    if (networks_running_ > 0) note_network_flows(state);
    if (is_disinfecting_) note_peaks(state);
  }

  [[nodiscard]] std::size_t switches() const;
  [[nodiscard]] const std::vector<HeaterTally>& tallies() const { return entries_; }
  void recall(const std::vector<HeaterTally>& tallies);
  [[nodiscard]] std::vector<HeaterResult> results(double began_at, double time, const double* state) const;

 private:
  void note_switch(std::size_t heater, double time);
  void note_network_flows(const double* state);
  void note_input(std::size_t heater, double time, const double* state);
  void note_cycle(std::size_t heater);
  void note_peaks(const double* state);
  /// In the present cycle; infinite if there is none.
  [[nodiscard]] double share_reached(std::size_t heater) const;

  Plant* plant_;
  const std::vector<Recorder*>* recorders_;
  std::vector<HeaterTally> entries_;
  NodeArray rates_;
  std::vector<double> widest_;  ///< the most network water that each can ever pass, W/K
  std::vector<double> shares_;  ///< of the water that a disinfection is for
  int networks_running_ = 0;
  bool is_disinfecting_ = false;
};

}  // namespace thermocline
