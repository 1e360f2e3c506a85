#pragma once

#include <optional>
#include <vector>

#include "engine/simulation/plant/plant.hpp"
#include "engine/simulation/run/run_state.hpp"
#include "models/hygiene/growth.hpp"

namespace thermocline {

/// For each place in the state, its share of the stored drinking water; all zero if the plant stores none.
[[nodiscard]] std::vector<double> potable_shares(const Plant& plant);

/// Judges a scenario's hygiene limits at the start of each interval and at the end of each step.
class HygieneWatch {
 public:
  /// The plant's scenario must ask for hygiene.
  explicit HygieneWatch(Plant& plant);

  /// After each update of the plant.
  void open(double time, const double* state);
  /// After each step.
  void step(double time, double length, const double* state);

  [[nodiscard]] bool holds() const { return tally_.breaches == 0; }
  [[nodiscard]] const WaterHistory& history() const { return history_; }
  [[nodiscard]] const HygieneTally& tally() const { return tally_; }
  /// Parts that are another plant's are left out.
  void recall(const WaterHistory& history, const HygieneTally& tally);
  [[nodiscard]] HygieneResult result() const;

 private:
  enum Check : std::size_t { outlet, supply, loop_return, cold_water, pump_off, preheat, checks };

  [[nodiscard]] double allowance(std::size_t check) const;
  void judge(Check check, double value, double time);
  void judge_temperatures(double time, const double* state);
  void count_pump_off(double time, double length);
  void age_preheated_water(double time, double length, const double* state);
  void survey(const double* state);
  void follow_growth(double length, const double* state);

  Plant* plant_;
  const Hygiene* hygiene_;
  std::vector<std::optional<HygieneCheck>> checks_;  ///< by `Check`; absent where the plant has nothing to judge
  std::vector<double> shares_;
  std::vector<std::size_t> preheated_places_;
  std::optional<GrowthIndex> growth_;
  std::size_t outlet_place_ = 0;
  std::vector<Flow> flows_;
  std::vector<bool> joined_;
  NodeArray ahead_;
  NodeArray mixed_;
  std::vector<double> before_;
  WaterHistory history_;
  HygieneTally tally_;
};

}  // namespace thermocline
