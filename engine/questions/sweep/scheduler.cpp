#include "engine/questions/sweep/scheduler.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <future>
#include <mutex>

#include "engine/base/errors.hpp"
#include "engine/base/threads.hpp"

namespace thermocline {
namespace {

std::size_t count_cases(const std::vector<CaseRange>& ranges) {
  std::size_t count = 0;
  for (const CaseRange& range : ranges) count += range.count;
  return count;
}

/// Deals out what the store lacks, and adds the results to it. After a failure it deals out no more.
class Scheduler final : public WorkQueue {
 public:
  Scheduler(CaseStore& store, const std::vector<CaseRange>& ranges, const Schedule& options, std::size_t threads)
      : store_(&store),
        options_(&options),
        open_(store.missing(ranges)),
        left_(count_cases(open_)),
        total_(count_cases(ranges)),
        finished_(total_ - left_),
        takers_(options.serve_others ? 64 * threads : threads) {
    std::reverse(open_.begin(), open_.end());
  }

  CaseRange take(std::size_t wanted) override {
    const std::lock_guard lock(mutex_);
    if (open_.empty() || stopped_) return {};
    // Towards the end the batches shrink, so that all workers finish together.
    const CaseRange range{open_.back().first, std::min({wanted, open_.back().count, left_ / (4 * takers_) + 1})};
    open_.back() = {range.end(), open_.back().count - range.count};
    if (open_.back().count == 0) open_.pop_back();
    left_ -= range.count;
    return range;
  }

  void put(const CaseBlock& block) override {
    const std::lock_guard lock(mutex_);
    if (is_unwritable_) return;
    try {
      store_->append(block);
      finished_ += block.messages.size();
    } catch (const FileError&) {
      is_unwritable_ = true;
      stop();
    }
  }

  void poll() override {
    if (stopped_) throw Interrupted("stopped");
    try {
      if (options_->progress)
        options_->progress(static_cast<double>(finished_) / static_cast<double>(std::max<std::size_t>(total_, 1)));
    } catch (...) {
      const std::lock_guard lock(mutex_);
      stop();
      throw;
    }
  }

  /// Runs this process's own share of the work. What stopped it is kept for `rethrow`.
  void work_on(const Study& study, std::size_t threads) {
    try {
      work(study, *this, threads);
    } catch (...) {
      const std::lock_guard lock(mutex_);
      stop();
    }
  }

  void rethrow() {
    const std::lock_guard lock(mutex_);
    if (failure_) std::rethrow_exception(failure_);
    if (finished_ != total_) throw Interrupted("another process was stopped");
  }

 private:
  void stop() {
    if (!failure_) failure_ = std::current_exception();
    stopped_ = true;
  }

  CaseStore* store_;
  const Schedule* options_;
  std::mutex mutex_;
  std::vector<CaseRange> open_;  ///< the next one last
  std::size_t left_;
  std::size_t total_;
  std::atomic<std::size_t> finished_;
  std::size_t takers_;
  std::atomic<bool> stopped_ = false;
  bool is_unwritable_ = false;
  std::exception_ptr failure_;
};

}  // namespace

void run_cases(const Study& study, const std::vector<CaseRange>& ranges, CaseStore& store, const Schedule& schedule) {
  const std::size_t threads = schedule.threads > 0 ? schedule.threads : available_threads();
  Scheduler queue(store, ranges, schedule, threads);
  if (schedule.serve_others) {
    std::future<void> own_work = std::async(std::launch::async, [&] { queue.work_on(study, threads); });
    schedule.serve_others(queue);
    own_work.get();
  } else {
    queue.work_on(study, threads);
  }
  queue.rethrow();
}

}  // namespace thermocline
