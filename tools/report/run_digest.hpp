#pragma once

#include <cstddef>
#include <deque>
#include <string>
#include <vector>

#include "engine/simulation/run/recorder.hpp"
#include "models/units.hpp"

namespace thermocline::report {

/// Thins a run of any length down to what a page can show. Every stretch keeps its extremes, so that no dip, peak or
/// failure is lost. Stretches are round lengths of time where the rows allow it. The rows around the worst moment are
/// kept whole.
class RunDigest final : public Recorder {
 public:
  /// Rows that stand for one point on the page.
  struct Stretch {
    double end = 0;
    double supply_low = infinity;
    double supply_high = -infinity;
    double worst_supply = not_a_number;  ///< while a tap was open
    double setpoint = not_a_number;
    double flow_peak = 0;
    std::vector<double> heater_peaks;
    // Since the start of the run, in l and kWh.
    double drawn = 0;
    double supplied = 0;
    double demanded = 0;
    double lost = 0;
    std::vector<double> heater_heat;
    std::vector<double> nodes;  ///< in the row whose tank is coldest
    double coldest = infinity;
    double loop_return = not_a_number;     ///< the lowest
    double network_return = not_a_number;  ///< the highest
    double network_flow = not_a_number;    ///< the highest
  };

  void begin(const TraceLayout& layout) override;
  void row(const TraceRow& row) override;

  [[nodiscard]] const TraceLayout& layout() const { return layout_; }
  /// The nodes that `Stretch::nodes` has.
  [[nodiscard]] const std::vector<std::size_t>& shown_nodes() const { return shown_nodes_; }
  [[nodiscard]] const std::vector<Stretch>& overview() const { return overview_; }
  [[nodiscard]] const std::vector<Stretch>& close_up() const { return close_up_; }

 private:
  [[nodiscard]] double value(const TraceRow& row, std::size_t column) const {
    return offsets_[column] ? row.values[*offsets_[column]] : not_a_number;
  }
  [[nodiscard]] Stretch stretch_of(const TraceRow& row);
  void follow_worst(const Stretch& single);

  TraceLayout layout_;
  std::vector<std::optional<std::size_t>> offsets_;
  std::vector<std::size_t> shown_nodes_;
  std::size_t rows_per_stretch_ = 1;  ///< after the first row, which stands alone
  std::size_t rows_seen_ = 0;
  Stretch latest_;
  std::vector<Stretch> overview_;
  std::deque<Stretch> recent_;
  std::vector<Stretch> close_up_;
  std::size_t rows_to_follow_ = 0;
  double least_margin_ = infinity;
};

}  // namespace thermocline::report
