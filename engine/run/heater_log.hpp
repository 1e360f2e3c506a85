#pragma once

#include <algorithm>
#include <vector>

#include "engine/plant/plant.hpp"
#include "engine/run/recorder.hpp"
#include "engine/run/result.hpp"

namespace thermocline {

/// Follows the heaters through a run: starts, run times, lock-outs and peak network flows.
class HeaterLog {
 public:
  HeaterLog(Plant& plant, const std::vector<Recorder*>& recorders);

  /// After each update of the plant.
  void note_switches(double time) {
    for (std::size_t heater = 0; heater < entries_.size(); ++heater) {
      Entry& entry = entries_[heater];
      if (entry.locked_out) entry.locked_time += time - noted_at_;
      entry.locked_out = plant_->controller(heater).is_locked_out();
      if (plant_->is_running(heater) != entry.running) note_switch(heater, time);
    }
    noted_at_ = time;
  }

  /// After each step and each update.
  void note_flows(const double* state) {
    if (networks_running_ > 0) note_network_flows(state);
  }

  [[nodiscard]] std::size_t switches() const { return switches_; }
  [[nodiscard]] std::vector<HeaterResult> results(double time, const double* state) const;

 private:
  struct Entry {
    bool running = false;
    bool locked_out = false;
    std::size_t starts = 0;
    double started_at = 0;
    double on_time = 0;
    double longest_run = 0;
    double locked_time = 0;
    double peak_rate = 0;

    void end_run(double time) {
      on_time += time - started_at;
      longest_run = std::max(longest_run, time - started_at);
    }
  };

  void note_switch(std::size_t heater, double time);
  void note_network_flows(const double* state);

  Plant* plant_;
  const std::vector<Recorder*>* recorders_;
  std::vector<Entry> entries_;
  NodeArray rates_;
  double noted_at_ = 0;
  std::size_t switches_ = 0;
  int networks_running_ = 0;
};

}  // namespace thermocline
