#pragma once

#include <vector>

#include "engine/simulation/plant/plant.hpp"
#include "engine/simulation/run/recorder.hpp"

namespace thermocline {

/// Turns the plant's states at the output times into rows for the recorders.
class TraceSampler {
 public:
  /// After a `start` above zero, the first row is the next one, and `count_from` must be called.
  TraceSampler(Plant& plant, const std::vector<Recorder*>& recorders, double start);

  /// The time of the next row; infinite if there is none, or nobody records.
  [[nodiscard]] double next_time() const { return next_time_; }

  /// The next row's means count from this moment.
  void count_from(double time, const double* state, double tap_volume);

  /// While a tap is open: keeps the least margin since the last row.
  void note_supply(double supply) {
    if (!(supply - plant_->setpoint() >= lowest_supply_ - setpoint_)) {
      lowest_supply_ = supply;
      setpoint_ = plant_->setpoint();
    }
  }

  /// Records the row of `next_time`. `tap_volume` is all that has been drawn by then.
  void record(const double* state, double tap_volume);

 private:
  void add_further_values(const double* state, double per_time);

  Plant* plant_;
  const std::vector<Recorder*>* recorders_;
  std::size_t rows_ = 0;
  std::size_t row_ = 0;
  double next_time_ = infinity;
  double previous_time_ = 0;
  double previous_tap_volume_ = 0;
  std::vector<double> previous_;  ///< the state in the last row
  std::vector<double> values_;
  std::vector<double> nodes_;
  bool has_network_ = false;
  double lowest_supply_ = not_a_number;
  double setpoint_ = not_a_number;
};

}  // namespace thermocline
