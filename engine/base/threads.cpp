#include "engine/base/threads.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <optional>

namespace thermocline {

std::size_t available_threads() { return static_cast<std::size_t>(tbb::info::default_concurrency()); }

void for_each_in_parallel(std::size_t count, std::size_t threads, const std::function<void(std::size_t)>& task) {
  if (threads <= 1) {
    for (std::size_t index = 0; index < count; ++index) task(index);
    return;
  }
  // oneTBB starts no more threads than there are cores unless it is told to.
  std::optional<tbb::global_control> allowance;
  if (threads > available_threads()) allowance.emplace(tbb::global_control::max_allowed_parallelism, threads);
  tbb::task_arena arena(static_cast<int>(std::clamp<std::size_t>(count, 1, threads)));
  // oneTBB orders the tasks after their start and before their end, but the thread sanitizer cannot see into it.
  // This counter states the same order where it can.
  static std::atomic<std::size_t> handovers;
  const auto ordered_task = [&](std::size_t index) {
    ++handovers;
    task(index);
    ++handovers;
  };
  arena.execute([&] {
    ++handovers;
    tbb::parallel_for(std::size_t{0}, count, ordered_task, tbb::simple_partitioner());
    ++handovers;
  });
}

}  // namespace thermocline
