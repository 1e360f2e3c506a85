#pragma once

#include <mutex>

#include "engine/questions/design/choices.hpp"
#include "engine/questions/design/design.hpp"

namespace thermocline {

/// Says what a set of offers costs, and whether it holds. Any number of threads may use it.
class Appraiser {
 public:
  Appraiser(const DesignPlan& plan, const DesignOptions& options, SeriesCache& cache)
      : plan_(&plan), options_(&options), cache_(&cache) {}

  // Each throws `InputError` if the offers make no valid plant.

  /// The running cost is that of the scenario's own run on `fast`, or of four weeks if a repeating demand's is shorter.
  [[nodiscard]] Selection costed(const std::vector<Offer>& offers, bool with_running_cost = true) const;
  /// To some per cent, the least value at a path that meets the standard of `recommended`. Nothing if none does.
  [[nodiscard]] std::optional<double> roughly_needed(const std::vector<Offer>& offers, const std::string& path) const;
  /// As the `margin` command would find it, on all threads.
  [[nodiscard]] MarginResult margin(const std::vector<Offer>& offers) const;

  /// What `progress` is to say from now on.
  void announce(std::string stage);

 private:
  void report() const;

  const DesignPlan* plan_;
  const DesignOptions* options_;
  SeriesCache* cache_;
  mutable std::mutex mutex_;
  std::string stage_;
};

}  // namespace thermocline
