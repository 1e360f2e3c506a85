#pragma once

#include <map>
#include <mutex>
#include <set>

#include "engine/questions/margin/family.hpp"
#include "engine/questions/margin/plain_run.hpp"

namespace thermocline {

/// How many days may be cold.
struct Tolerated {
  double share = 0;
  bool by_month = false;

  [[nodiscard]] bool admits(const ColdDays& days) const;
};

/// A demand whose every day is known, at all sizes. A whole run is the judge. Where that is long, its hardest spells
/// are kept, and propose the next size to try.
class KnownDays {
 public:
  enum class Horizon {
    stated,    ///< the scenario's own duration
    settling,  ///< all its inputs once, and four weeks at least
    for_good,  ///< their common period, a year at least, and then for as long as the store runs down
  };

  /// A hard spell, with the days that lead up to it.
  struct HardSpell {
    Episode episode;
    double between_starts;  ///< of the heaters, in the run that it came from
  };

  KnownDays(Family family, Fidelity fidelity, Horizon horizon, Tolerated tolerated = {});

  [[nodiscard]] bool has_shortcuts() const { return has_shortcuts_; }
  /// Runs a size in whole, and keeps its hardest spells. Not while another thread uses this object.
  bool survey(double size);
  /// The same, once for each rung. Each such trial is listed.
  bool holds(Rung rung);
  /// By a whole run that leaves no trace. Any number of threads may call this and the next two.
  [[nodiscard]] bool quietly_holds(Rung rung) const;
  [[nodiscard]] bool judge(const Scenario& scenario) const { return judge(scenario, nullptr); }
  /// By so many of the hardest spells.
  [[nodiscard]] bool seems_to_hold(double size, Solver solver = Solver::fast,
                                   std::size_t count = 2 * policy::hard_spells) const;

  /// A rung that holds, with one that fails at most `resolution` below it; as `find_threshold`.
  [[nodiscard]] Rung least(Rung guess, int first_step, int resolution = 1);

  [[nodiscard]] const std::vector<HardSpell>& hard_spells() const { return hard_; }
  [[nodiscard]] const std::map<Rung, bool>& trials() const { return listed_; }
  [[nodiscard]] const ColdDays& latest_days() const { return latest_days_; }
  [[nodiscard]] double period() const { return period_; }
  /// Whether the latest failure came after every heater had filled the store, so that the start had no part in it.
  [[nodiscard]] bool fails_late(Rung rung) const { return late_.contains(rung); }

 private:
  struct Seen {
    std::vector<HardSpell> hard;
    ColdDays days;
    double period = infinity;
    bool is_late = false;
  };

  [[nodiscard]] bool judge(const Scenario& scenario, Seen* seen) const;
  [[nodiscard]] bool is_long_record() const;
  /// After which the inputs have shown all that they hold together.
  [[nodiscard]] double lap_of(const Scenario& scenario, double period) const;
  [[nodiscard]] bool is_too_cold(const PlainRun& plain, double lap) const;
  [[nodiscard]] bool go_on_for_good(PlainRun& plain, const Scenario& scenario) const;

  Family family_;
  Fidelity fidelity_;
  Horizon horizon_;
  Tolerated tolerated_;
  bool has_shortcuts_;
  std::vector<HardSpell> hard_;
  ColdDays latest_days_;
  double period_ = infinity;
  bool was_late_ = false;
  std::set<Rung> late_;
  std::map<Rung, bool> listed_;
  mutable std::mutex mutex_;
  mutable std::map<Rung, bool> quiet_;
};

}  // namespace thermocline
