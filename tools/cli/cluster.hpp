#pragma once

#include <cstddef>
#include <functional>
#include <memory>

#include "engine/questions/sweep/work.hpp"

namespace thermocline::cli {

/// The other processes of a sweep, as the one that leads it sees them. Only `thermocline-mpi` has any.
class Cluster {
 public:
  virtual ~Cluster() = default;

  [[nodiscard]] virtual bool is_leader() const = 0;
  /// For the leader: hands out the queue's work until every other process has finished.
  virtual void serve(const Study& study, WorkQueue& queue) = 0;
  /// For the others: waits for the leader to begin, and then works for it. Returns at once if it never does.
  virtual void follow(const std::function<std::unique_ptr<Study>()>& load, std::size_t threads) = 0;
};

}  // namespace thermocline::cli
