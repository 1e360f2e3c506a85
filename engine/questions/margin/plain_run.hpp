#pragma once

#include <array>
#include <optional>
#include <vector>

#include "engine/simulation/run/run.hpp"

namespace thermocline {

/// Some days of a plant: it runs from a state, and is judged from a later time on.
struct Episode {
  RunState start;
  double judged_from;
  double end;

  /// The scenario may differ in size from the one that the state came from, and have its nodes doubled.
  [[nodiscard]] bool holds_in(const Scenario& scenario, RunOptions options) const;
};

/// The same water on a scenario's own grid, which may have two or four times the nodes.
[[nodiscard]] RunState on_grid_of(const Scenario& scenario, RunState state);

/// Which days are cold, by the calendar.
struct ColdDays {
  std::array<double, 365> cold = {};  ///< by the day of the year
  std::array<double, 365> all = {};

  void add(const Scenario& scenario, int day, double weight, bool is_cold);
  [[nodiscard]] double share() const;
  [[nodiscard]] std::array<double, 12> share_by_month() const;
};

/// From 0, for a day that counts from the midnight before time zero.
[[nodiscard]] int day_of_year(const Scenario& scenario, int day);
[[nodiscard]] std::size_t month_of(int day_of_year);

/// A run from the scenario's own start with no shortcut, bit for bit as `simulate` has it, seen in spells of six hours.
class PlainRun {
 public:
  static constexpr double spell_length = 6 * units::hour;
  static constexpr std::size_t spells_in_a_day = 4;

  struct Spell {
    RunState start;  ///< without its nodes, unless states are kept
    bool is_cold = false;
    double reserve = infinity;  ///< the least heat in store, less what the taps have lacked, J
    double mean = 0;            ///< of the nodes at its end, and the warmest of them
    double top = 0;
  };

  /// The scenario must outlive it.
  PlainRun(const Scenario& scenario, const RunOptions& options, double end, bool keeps_states);

  /// It stops short at a failure if the options say so. It also stops once all its inputs have repeated, and its state
  /// has come round so closely that the rest of the run could not drift from what has been seen.
  void advance_to(double time);

  [[nodiscard]] const Run& run() const { return run_; }
  [[nodiscard]] bool has_come_round() const { return cycle_ > 0; }
  /// After which all inputs repeat; infinite if that takes over ten years.
  [[nodiscard]] double period() const { return period_; }
  [[nodiscard]] const std::vector<Spell>& spells() const { return spells_; }
  /// Of the last so many days.
  [[nodiscard]] ColdDays cold_days(int days) const;
  /// Once it has come round. A short cycle has the same share in every month.
  [[nodiscard]] ColdDays cold_days_of_cycle() const;
  /// The spells that go cold, and then those in which the store runs lowest, at least a day apart.
  [[nodiscard]] std::vector<std::size_t> hardest(std::size_t count) const;
  /// The spell from which the plant must run for another size's water to be gone by this one.
  [[nodiscard]] std::size_t lead_to(std::size_t spell) const;
  [[nodiscard]] double time_of(std::size_t spell) const;

 private:
  /// Zero if it has not come round.
  [[nodiscard]] double find_cycle();

  const Scenario* scenario_;
  Run run_;
  double end_;
  bool keeps_states_;
  bool stops_;
  double period_ = infinity;
  double cycle_ = 0;
  std::vector<Spell> spells_;
  std::vector<std::pair<double, RunState>> seen_;
};

/// Whether a scenario holds to its end.
[[nodiscard]] bool holds_throughout(const Scenario& scenario, const RunOptions& options);

}  // namespace thermocline
