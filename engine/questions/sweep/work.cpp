#include "engine/questions/sweep/work.hpp"

#include <algorithm>
#include <chrono>
#include <utility>

#include "engine/base/threads.hpp"

namespace thermocline {
namespace {

using Clock = std::chrono::steady_clock;

double seconds_since(Clock::time_point start) { return std::chrono::duration<double>(Clock::now() - start).count(); }

void run_range(const Study& study, WorkQueue& queue, CaseRange range) {
  const std::function<void()> poll = [&] { queue.poll(); };
  std::vector<double> values(study.layout().width());
  CaseBlock block{range.first, {}, {}};
  Clock::time_point handed_back = Clock::now();
  try {
    for (std::size_t index = range.first; index < range.end(); ++index) {
      block.messages.push_back(study.run_case(index, values, poll));
      block.values.insert(block.values.end(), values.begin(), values.end());
      if (seconds_since(handed_back) < 1) continue;
      queue.put(std::exchange(block, {index + 1, {}, {}}));
      handed_back = Clock::now();
    }
  } catch (...) {
    queue.put(block);
    throw;
  }
  queue.put(block);
}

}  // namespace

void work(const Study& study, WorkQueue& queue, std::size_t threads) {
  // Batches grow until they take a fifth of a second, which hides the cost of asking, or fill a megabyte.
  const std::size_t largest = std::max<std::size_t>(1, (1U << 17U) / study.layout().width());
  for_each_in_parallel(threads, threads, [&](std::size_t) {
    std::size_t wanted = 1;
    for (CaseRange range = queue.take(wanted); range.count > 0; range = queue.take(wanted)) {
      const Clock::time_point start = Clock::now();
      run_range(study, queue, range);
      wanted = seconds_since(start) < 0.2 ? std::min(2 * wanted, largest) : (wanted + 1) / 2;
    }
  });
}

}  // namespace thermocline
