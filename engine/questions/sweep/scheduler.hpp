#pragma once

#include <functional>
#include <vector>

#include "engine/questions/sweep/work.hpp"

namespace thermocline {

/// Where finished cases are kept. One thread calls it at a time.
class CaseStore {
 public:
  virtual ~CaseStore() = default;
  /// The parts of the ranges that have no result yet.
  [[nodiscard]] virtual std::vector<CaseRange> missing(const std::vector<CaseRange>& ranges) const = 0;
  /// Throws `FileError` if they cannot be kept.
  virtual void append(const CaseBlock& block) = 0;
};

/// As the members of `SweepOptions` of these names.
struct Schedule {
  std::size_t threads = 0;
  std::function<void(double)> progress = {};
  std::function<void(WorkQueue&)> serve_others = {};
};

/// Runs those cases of the ranges that the store lacks. Whatever stops it, the store has all that was finished.
void run_cases(const Study& study, const std::vector<CaseRange>& ranges, CaseStore& store, const Schedule& schedule);

}  // namespace thermocline
