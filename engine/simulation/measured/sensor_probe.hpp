#pragma once

#include <vector>

#include "engine/simulation/run/simulate.hpp"

namespace thermocline {

/// Reads the simulated plant wherever and whenever its log has a reading.
class SensorProbe final : public Probe {
 public:
  /// The scenario must have measurements, and outlive the probe.
  explicit SensorProbe(const Scenario& scenario);

  [[nodiscard]] double next_time() const override { return next_time_; }
  void look(const Network& network, const double* state, double supply) override;

  /// Without the balance.
  [[nodiscard]] MeasuredResult result() const;

 private:
  void add(const Sensor& sensor, SensorResult entry, const std::vector<const Signal*>& flows);
  void find_next_time();

  const Scenario* scenario_;
  std::vector<SensorResult> sensors_;
  double next_time_ = infinity;
};

}  // namespace thermocline
