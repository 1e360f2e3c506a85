#pragma once

#include <mutex>
#include <optional>
#include <string>

#include "engine/questions/margin/margin.hpp"
#include "engine/questions/margin/threshold.hpp"
#include "engine/simulation/run/simulate.hpp"

namespace thermocline {

/// What all the searches of one margin share. Any number of threads may use it.
class SearchContext {
 public:
  /// The arguments must outlive it.
  SearchContext(const ResolvedScenario& given, const MarginOptions& options, SeriesCache& cache);

  [[nodiscard]] const MarginOptions& options() const { return *options_; }
  [[nodiscard]] const Scenario& scenario() const { return given_->scenario; }
  [[nodiscard]] double given() const { return value_; }
  [[nodiscard]] Dimension dimension() const { return dimension_; }
  /// Where searches start: at a size that follows from the demand, so that the given one has no say.
  [[nodiscard]] Rung start() const { return start_; }
  [[nodiscard]] Reach reach() const { return reach_; }

  /// Values are tried with five significant digits, so that the printed answer is the very one that was tested.
  [[nodiscard]] std::string text(double value) const;
  [[nodiscard]] double as_tried(double value) const;

  /// Nothing if the scenario cannot be built with this value, as when a part lies above a smaller tank.
  [[nodiscard]] std::optional<Scenario> scenario_at(const Document& document, double value) const;
  /// The reader's complaint about this value; empty if it has none.
  [[nodiscard]] std::string refusal_at(const Document& document, double value) const;

  /// For the next trial, which they count and report.
  [[nodiscard]] RunOptions run_options(Solver solver, bool stop_at_failure) const;

 private:
  [[nodiscard]] Scenario read_at(const Document& document, double value) const;

  const ResolvedScenario* given_;
  const MarginOptions* options_;
  SeriesCache* cache_;
  double value_;
  Dimension dimension_;
  Rung start_;
  Reach reach_;
  mutable std::mutex mutex_;
  mutable std::size_t trials_ = 0;
};

[[nodiscard]] bool has_thermostat(const Scenario& scenario);

/// The same scenario on twice the nodes; nothing if it has no tank, or that would pass the limit.
[[nodiscard]] std::optional<Document> on_finer_grid(Document document, const Scenario& scenario);

}  // namespace thermocline
