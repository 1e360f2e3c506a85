#pragma once

#include "engine/questions/margin/hard_days.hpp"
#include "engine/questions/margin/search_context.hpp"

namespace thermocline {

/// Tries one scenario at many sizes. A long run is costly, so a part stands in for it where it can: to find the way to
/// the threshold, to pick the sizes above it that deserve a whole run, and for CVODE. That part is the first four weeks
/// if the inputs repeat, and otherwise the hard days.
class Trials {
 public:
  Trials(const SearchContext& context, const Document& document);

  [[nodiscard]] bool has_shortcuts() const { return has_shortcuts_; }

  /// By the whole run, on the search's own solver. Any number of threads may call it.
  [[nodiscard]] bool holds(double value) const;

  /// Where the hard days stand in: runs a size in whole, keeps them, and returns whether it holds.
  std::optional<bool> survey(double value);
  /// By the part that stands in. Any number of threads may call this, and the next.
  [[nodiscard]] bool seems_to_hold(double value) const;
  /// With shortcuts, by that part too. The hard days are then those of `fast`'s run at this size or at one close by.
  [[nodiscard]] bool holds_on_cvode(double value) const;

 private:
  [[nodiscard]] bool holds_until(double value, Solver solver, double until) const;

  const SearchContext* context_;
  const Document* document_;
  bool has_shortcuts_;
  bool repeats_;
  std::optional<HardDays> latest_;
  double surveyed_ = 0;
};

}  // namespace thermocline
