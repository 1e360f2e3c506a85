#include "engine/output/sweep/sweep.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "engine/base/strings.hpp"
#include "engine/output/sweep/journal.hpp"
#include "engine/output/sweep/sweep_csv.hpp"
#include "engine/output/sweep/sweep_reader.hpp"
#include "engine/output/sweep/sweep_writer.hpp"

namespace thermocline {
namespace {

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

/// Better now than after a night's work.
void check_outputs(const SweepOptions& options) {
  const StagedFile output(options.output);
  if (!options.csv.empty()) (void)StagedFile(options.csv);
}

}  // namespace

SweepSummary sweep(const Study& study, const SweepOptions& options) {
  const SweepLayout& layout = study.layout();
  check_outputs(options);
  Journal journal(Journal::beside(options.output), identity_of(layout, options.shard),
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

  run_cases(study, options.shard.ranges(layout.cases()), journal,
            {.threads = options.threads, .progress = options.progress, .serve_others = options.serve_others});

  SweepSummary summary = write_outputs(layout, options.shard, journal, options);
  journal.discard();
  summary.resumed = resumed;
  summary.warnings.insert(summary.warnings.begin(), study.warnings().begin(), study.warnings().end());
  summary.findings.insert(summary.findings.begin(), study.findings().begin(), study.findings().end());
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
