#pragma once

#include <memory>

#include "models/delivery/outlet.hpp"
#include "models/delivery/taps.hpp"

namespace thermocline {

/// How the taps and the circulation are served at one moment. Heats are in W.
struct Service {
  double supply = 0;
  double tap_heat = 0;
  double loop_heat = 0;
  double loop_return = 0;
  Duty hot_side;  ///< the flow that leaves the store or the source, and the heat that it hands over
  Duty boost;     ///< by an inline heater
};

/// The drinking water's way from the outlet, through an inline heater and a valve where there are such, to the taps and
/// round the circulation. The loop's return and the taps' blending both follow the temperature that is sent, and that
/// in turn follows their flows.
class Supply {
 public:
  struct Design {
    const Delivery& delivery;
    std::span<const Tank> tanks;
    const std::optional<Signal>& temperature;  ///< that is sent, at most
    const std::optional<Circulation>& circulation;
    bool has_inline_heater;
  };
  Supply(const Design& design, std::unique_ptr<Outlet> outlet, const Site& site);

  /// After the inputs have moved. `booster` is the inline heater while it may run, and otherwise null.
  void update(const ActiveSource* booster);

  /// Of the circulation, W/K.
  [[nodiscard]] double loop_rate() const { return loop_rate_; }
  [[nodiscard]] double loop_return(double supply) const { return around_() + kept_ * (supply - around_()); }

  /// The best temperature that the open taps can get; with none open, that a trickle would get.
  [[nodiscard]] double temperature(const OpenTaps& taps, const double* state) {
    if (plain_) return plain_->hot(state);
    if (!is_set_ && !follows_flows_) return outlet_->reach({taps.rate, taps.cold}, state);
    return balanced(taps, state);
  }
  /// Of the drinking water ahead of any central mixing valve.
  [[nodiscard]] double before_valve(const OpenTaps& taps, const double* state);

  /// Serves some flow, and adds its effect to the network.
  [[gnu::always_inline]] Service serve(const OpenTaps& taps, const double* state, Network& network) {
    if (!plain_) return serve_in_full(taps, state, network);
    const Duty drawn = plain_->draw(tap_rate(taps, plain_->hot(state)), taps.cold, state, network);
    return {.supply = drawn.supply, .tap_heat = drawn.heat, .hot_side = drawn, .boost = {}};
  }

 private:
  [[nodiscard]] double tap_rate(const OpenTaps& taps, double supply) const {
    return blends_ ? taps.hot_rate(supply) : taps.rate;
  }
  [[nodiscard]] Passing passing(const OpenTaps& taps, double supply) const {
    return {tap_rate(taps, supply), taps.cold, loop_rate_, loop_rate_ > 0 ? loop_return(supply) : 0};
  }
  Service serve_in_full(const OpenTaps& taps, const double* state, Network& network);
  [[nodiscard]] double balanced(const OpenTaps& taps, const double* state);
  [[nodiscard]] double boosted_reach(const Passing& water, const double* state);

  std::unique_ptr<Outlet> outlet_;
  /// Where the taps simply get the stored water. Most plants are such, and need none of the rest.
  std::optional<SeriesEnds> plain_;
  Reading set_;
  Reading loop_flow_;
  Reading loop_running_;
  Reading around_;
  double loop_ua_;
  double heat_capacity_;
  bool is_stored_;  ///< the tanks hold the drinking water
  bool has_valve_;  ///< that cools the water to what is sent; an exchanger makes it no hotter in the first place
  bool blends_;
  bool is_set_;
  bool follows_flows_;  ///< what can be reached depends on what is sent
  const ActiveSource* booster_ = nullptr;
  double loop_rate_ = 0;
  double kept_ = 0;  ///< of the loop's excess over its surroundings
};

}  // namespace thermocline
