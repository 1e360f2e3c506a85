#pragma once

#include "engine/scenario/scenario.hpp"
#include "models/controls/controller.hpp"

namespace thermocline {

/// Joins draws that together move no more than two nodes into one span of even flow, with the same volume.
///
/// A span ends while a tap is open. It is made only while the water far below the outlet is well above what
/// is needed, so that its draws cannot be the cold ones even if no heater helps. Otherwise each draw has its own steps.
class TapSpans {
 public:
  /// Whether the supply is the stored water's temperature whatever the flow, and no mixing starts and stops with a tap.
  [[nodiscard]] static bool suit(const Scenario& scenario, const Network& network);

  /// The cursor is the tap's own. It must outlive this, and be moved to each time first.
  TapSpans(const SignalCursor& cursor, const Scenario& scenario, const Network& network);

  void close() { end_ = 0; }
  /// Opens a span if that is safe and saves steps. `per_amount` turns the tap's amount into W/K.
  void begin(double time, double until, double per_amount, const double* state, double needed,
             std::span<const Trigger> triggers) {
    amount_ = cursor_->value();
    peakiness_ = 1;
    if (cursor_->later_change(busy_changes) < time + 3 * longest_span && cursor_->next_change() < until &&
        state[lowest_place_] >= needed + safe_excess && !could_trip(triggers, state))
      look_ahead(time, until, most_capacity_ / per_amount);
  }

  [[nodiscard]] bool is_open() const { return end_ > 0; }
  [[nodiscard]] double end() const { return end_; }
  /// The span's mean, or else the tap's own.
  [[nodiscard]] const double& amount() const { return amount_; }
  /// As `mix_jet` takes it.
  [[nodiscard]] double peakiness() const { return peakiness_; }
  /// By how many seconds of the even flow the real draws are ahead, at a time within the span.
  [[nodiscard]] double lead_at(double time) const;

 private:
  static constexpr double longest_span = 10 * units::minute;
  /// In half an hour. A single household has fewer: spans would save it little, and move its thermostat's timing.
  static constexpr std::size_t busy_changes = 16;
  static constexpr double safe_excess = 2;  ///< K

  /// An even flow would bring the cold water to a sensor at another time than the draws do. This tells whether the
  /// water that a span could lift to a waiting sensor is within 1 K of switching it.
  [[nodiscard]] bool could_trip(std::span<const Trigger> triggers, const double* state) const;
  void look_ahead(double time, double until, double most);

  const SignalCursor* cursor_;
  std::span<const Grid> grids_;
  std::size_t lowest_place_;
  double most_capacity_ = infinity;  ///< that a span may draw, J/K
  double amount_ = 0;
  double peakiness_ = 1;
  double end_ = 0;
  std::vector<Step> draws_;  ///< within the span
};

}  // namespace thermocline
