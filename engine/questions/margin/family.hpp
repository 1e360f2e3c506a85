#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "engine/questions/margin/policy.hpp"
#include "engine/questions/margin/varied.hpp"
#include "engine/simulation/run/run.hpp"

namespace thermocline {

/// On what a trial is run.
struct Fidelity {
  Solver solver = Solver::fast;
  int doublings = 0;  ///< of the nodes
};

/// Tells the caller how a search is getting on. Any number of threads may use it.
class Watch {
 public:
  Watch(const MarginOptions& options, Dimension dimension) : options_(&options), now_{.dimension = dimension} {}

  /// A part of the work begins, which takes about so many runs and ends at a share of the whole.
  void begin(SearchProgress::Stage stage, double runs, double until);
  /// Of the present stage's answer, as far as it is known.
  void note(double size, bool holds);
  [[nodiscard]] std::function<void(double)> for_a_run();

 private:
  const MarginOptions* options_;
  std::mutex mutex_;
  SearchProgress now_;
  std::size_t trials_ = 0;
  double from_ = 0;
  double until_ = 0;
  double expected_ = 1;
  double runs_ = 0;
};

/// One plant at all sizes. Any number of threads may use it.
class Family {
 public:
  /// The options and the cache must outlive it. `options.vary` is a path that `path_to_vary` has given.
  Family(const Document& document, const MarginOptions& options, SeriesCache& cache);

  /// The same sizes of another plant.
  [[nodiscard]] Family of(Document document) const;
  /// The plant made endless: every series starts again where it ends, a short dated record stands for years like it,
  /// and the store starts as its heaters would leave it, whatever start is stated.
  [[nodiscard]] Family in_the_long_run() const;
  [[nodiscard]] Family without_hygiene() const;
  [[nodiscard]] Family up_to(double size) const;

  [[nodiscard]] const Document& document() const { return plant_->document; }
  [[nodiscard]] const ResolvedScenario& resolved() const { return plant_->resolved; }
  /// At the given size.
  [[nodiscard]] const Scenario& scenario() const { return plant_->resolved.scenario; }
  [[nodiscard]] const MarginOptions& options() const { return *options_; }
  [[nodiscard]] SeriesCache& cache() const { return *cache_; }
  [[nodiscard]] Watch& watch() const { return *watch_; }
  [[nodiscard]] const Varied& varied() const { return *varied_; }
  [[nodiscard]] double given() const { return varied_->given(); }
  [[nodiscard]] double as_tried(double size) const;
  /// Where searches start: at a size that follows from the demand, so that the given one has no say.
  [[nodiscard]] Rung start() const { return start_; }
  [[nodiscard]] Reach reach() const { return reach_; }
  [[nodiscard]] bool has_thermostat() const;
  [[nodiscard]] bool can_double_nodes(int doublings = 1) const;

  /// Nothing if the plant cannot be built at this size, as when a part lies above a smaller tank.
  [[nodiscard]] std::optional<Scenario> at(double size, int doublings = 0) const;
  /// The reader's complaint about this size; empty if it has none.
  [[nodiscard]] std::string refusal_at(double size) const;
  [[nodiscard]] RunOptions run_options(Solver solver, bool stop_at_failure) const {
    return {.solver = solver, .stop_at_failure = stop_at_failure, .progress = watch_->for_a_run()};
  }

 private:
  struct Plant {
    Document document;
    ResolvedScenario resolved;
  };

  [[nodiscard]] Scenario read_at(double size, int doublings) const;

  const MarginOptions* options_;
  SeriesCache* cache_;
  std::shared_ptr<Watch> watch_;
  std::shared_ptr<const Plant> plant_;
  std::shared_ptr<const Varied> varied_;
  Rung start_ = 0;
  Reach reach_ = {};
  bool is_endless_ = false;
  bool ignores_hygiene_ = false;
};

[[nodiscard]] DemandKind kind_of(const Demand& demand);
[[nodiscard]] int whole_days(double time);
/// After which each input has shown all that it holds.
[[nodiscard]] int days_of_longest_input(const Scenario& scenario);
/// The time of day at time zero.
[[nodiscard]] double clock_of(const Scenario& scenario);

}  // namespace thermocline
