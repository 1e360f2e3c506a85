#pragma once

#include <cstddef>

#include "engine/questions/sweep/study.hpp"

namespace thermocline {

/// Hands out cases and takes their results, in this process or across a cluster. Any thread may call it.
class WorkQueue {
 public:
  virtual ~WorkQueue() = default;

  /// Up to `wanted` cases; none once there is no more to do.
  virtual CaseRange take(std::size_t wanted) = 0;
  virtual void put(const CaseBlock& block) = 0;
  /// Called between cases and within long ones. It throws to make a worker stop.
  virtual void poll() = 0;
};

/// Runs cases on `threads` threads until the queue has no more. What is finished is handed back every second or so,
/// and before any exception leaves.
void work(const Study& study, WorkQueue& queue, std::size_t threads);

}  // namespace thermocline
