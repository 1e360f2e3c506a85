#include "engine/output/sweep/sweep.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <future>
#include <map>
#include <mutex>

#include "engine/base/strings.hpp"
#include "engine/base/threads.hpp"
#include "engine/output/csv.hpp"
#include "engine/output/sweep/journal.hpp"
#include "engine/output/sweep/sweep_reader.hpp"
#include "engine/output/sweep/sweep_writer.hpp"

namespace thermocline {
namespace {

std::size_t count_cases(const std::vector<CaseRange>& ranges) {
  std::size_t count = 0;
  for (const CaseRange& range : ranges) count += range.count;
  return count;
}

/// Deals out what the journal lacks, and adds the results to it. After a failure it deals out no more.
class JournalQueue final : public WorkQueue {
 public:
  JournalQueue(Journal& journal, const std::vector<CaseRange>& ranges, const SweepOptions& options, std::size_t threads)
      : journal_(&journal),
        options_(&options),
        open_(journal.missing(ranges)),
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
      journal_->append(block);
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

  Journal* journal_;
  const SweepOptions* options_;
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

void write_csv_header(CsvWriter& csv, const SweepLayout& layout) {
  for (const Axis& axis : layout.axes) {
    for (const Coordinate& coordinate : axis.coordinates) csv.cell(coordinate.path + unit_suffix(coordinate.unit));
  }
  std::vector<std::string> names;
  for (const hdf5::Variable& variable : layout.columns()) {
    const bool is_size =
        variable.name.ends_with("required") || (variable.name.starts_with("recommended") && variable.unit != "%");
    names.push_back(variable.name + (is_size ? unit_suffix(variable.unit) : ""));
  }
  names.insert(names.begin() + static_cast<std::ptrdiff_t>(layout.first_figure()), "message");
  for (const std::string& name : names) csv.cell(name);
  csv.end_row();
}

void write_csv_row(CsvWriter& csv, const SweepLayout& layout, std::size_t index, std::span<const double> values,
                   const std::string& message) {
  const std::vector<std::size_t> place = layout.place_of(index);
  for (std::size_t axis = 0; axis < place.size(); ++axis) {
    for (const Coordinate& coordinate : layout.axes[axis].coordinates) {
      coordinate.is_text() ? csv.cell(coordinate.texts[place[axis]]) : csv.cell(coordinate.numbers[place[axis]]);
    }
  }
  const bool is_done = values[column::status] == static_cast<double>(CaseStatus::done);
  for (std::size_t i = 0; i < layout.first_figure(); ++i) {
    // A flag that does not apply is false in HDF5, and empty here, wherever the values came from.
    const bool is_audit = i >= column::audited && i < column::required;
    csv.cell((i != column::status && !is_done) || (is_audit && !(values[column::audited] > 0)) ? not_a_number
                                                                                               : values[i]);
  }
  csv.cell(message);
  for (std::size_t i = layout.first_figure(); i < layout.column_count(); ++i) csv.cell(values[i]);
  csv.end_row();
}

/// Turns a complete journal into the outputs.
SweepSummary write_outputs(const SweepLayout& layout, Shard shard, const Journal& journal,
                           const SweepOptions& options) {
  SweepFileWriter file(options.output, layout, shard);
  std::optional<CsvWriter> csv;
  if (!options.csv.empty()) write_csv_header(csv.emplace(options.csv), layout);
  Summariser summariser(layout, shard.count == 1);
  const Slabs slabs(layout);
  for (std::size_t first = 0; first < layout.cases(); first = slabs.range_at(first).end()) {
    if (options.progress) options.progress(1);
    CaseBlock block = CaseBlock::blank(slabs.range_at(first), layout.width());
    journal.read_into(block);
    file.write(block);
    for (std::size_t i = 0; i < block.messages.size(); ++i) {
      const auto values = std::span<const double>(block.values).subspan(i * layout.width(), layout.width());
      summariser.add(first + i, values, block.messages[i]);
      if (csv && values[column::status] != static_cast<double>(CaseStatus::not_run))
        write_csv_row(*csv, layout, first + i, values, block.messages[i]);
    }
  }
  SweepSummary summary = summariser.finish();
  if (csv) csv->finish();
  file.finish(summary);
  summary.file = options.output.string();
  return summary;
}

void import_cases(const SweepFileReader& reader, Journal& journal) {
  const std::vector<CaseRange> owned = reader.shard().ranges(reader.layout().cases());
  reader.for_each_block([&](const CaseBlock& block) {
    for (const CaseRange& range : owned) {
      const std::size_t first = std::max(range.first, block.first);
      const std::size_t end = std::min(range.end(), block.range().end());
      if (first >= end) continue;
      CaseBlock part = CaseBlock::blank({first, end - first}, reader.layout().width());
      part.take_from(block);
      journal.append(part);
    }
  });
}

std::string identity_of(const SweepLayout& layout, Shard shard) {
  return fmt::format("{} 1 {} {}/{}", Journal::heading, layout.fingerprint, shard.index, shard.count);
}

std::filesystem::path journal_path(const SweepOptions& options) { return options.output.string() + ".journal"; }

/// Better now than after a night's work.
void check_outputs(const SweepOptions& options) {
  const StagedFile output(options.output);
  if (!options.csv.empty()) (void)StagedFile(options.csv);
}

}  // namespace

SweepSummary sweep(const Study& study, const SweepOptions& options) {
  const SweepLayout& layout = study.layout();
  check_outputs(options);
  Journal journal(journal_path(options), identity_of(layout, options.shard),
                  options.resume ? Journal::Mode::resume : Journal::Mode::fresh);
  if (options.resume && journal.cases() == 0 && std::filesystem::exists(options.output)) {
    const SweepFileReader finished(options.output);
    if (identity_of(finished.layout(), finished.shard()) != identity_of(layout, options.shard)) {
      throw InputError(options.output.string(), 0,
                       "this result is from another sweep: the study, the scenario, an input file, an option or the "
                       "program has changed since",
                       "leave --resume out to replace it");
    }
    import_cases(finished, journal);
  }
  const std::size_t resumed = journal.cases();

  const std::size_t threads = options.threads > 0 ? options.threads : available_threads();
  JournalQueue queue(journal, options.shard.ranges(layout.cases()), options, threads);
  if (options.serve_others) {
    std::future<void> own_work = std::async(std::launch::async, [&] { queue.work_on(study, threads); });
    options.serve_others(queue);
    own_work.get();
  } else {
    queue.work_on(study, threads);
  }
  queue.rethrow();

  SweepSummary summary = write_outputs(layout, options.shard, journal, options);
  journal.discard();
  summary.resumed = resumed;
  summary.warnings.insert(summary.warnings.begin(), study.warnings().begin(), study.warnings().end());
  return summary;
}

SweepSummary merge(const std::vector<std::filesystem::path>& shards, const SweepOptions& options) {
  if (shards.empty()) throw InputError("there are no shards to merge");
  const SweepFileReader first(shards.front());
  std::map<std::size_t, std::string> found;
  for (const std::filesystem::path& path : shards) {
    const SweepFileReader reader(path);
    if (reader.layout().fingerprint != first.layout().fingerprint || reader.shard().count != first.shard().count) {
      throw InputError(path.string(), 0, "this shard is from another sweep than " + shards.front().string(),
                       "all shards need the same study, input files, options, number of shards and program");
    }
    const auto [earlier, is_new] = found.emplace(reader.shard().index, path.string());
    if (!is_new)
      throw InputError(path.string(), 0, "this is the same shard as " + earlier->second, "give each shard once");
  }
  std::vector<std::string> missing;
  const std::size_t count = first.shard().count;
  for (std::size_t index = 0; index < count && missing.size() < 20; ++index) {
    if (!found.contains(index))
      missing.push_back(index == 0 ? fmt::format("0/{0} (or {0}/{0})", count) : fmt::format("{}/{}", index, count));
  }
  if (!missing.empty())
    throw InputError(fmt::format("{} of {} shards are missing: {}", count - found.size(), count, join(missing)),
                     "run them, and give all the shards");

  check_outputs(options);
  const StagedFile scratch(options.output);
  Journal journal(scratch.path(), "merge", Journal::Mode::fresh);
  for (const std::filesystem::path& path : shards) {
    if (options.progress)
      options.progress(static_cast<double>(journal.cases()) / static_cast<double>(first.layout().cases()));
    import_cases(SweepFileReader(path), journal);
  }
  return write_outputs(first.layout(), {}, journal, options);
}

}  // namespace thermocline
