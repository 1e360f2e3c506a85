#include <fmt/format.h>

#include <charconv>
#include <cmath>

#include "engine/base/strings.hpp"
#include "engine/base/threads.hpp"
#include "engine/output/json.hpp"
#include "engine/output/sweep/journal.hpp"
#include "engine/output/sweep/sweep.hpp"
#include "tools/cli/cluster.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/terminal.hpp"
#include "tools/shown_units.hpp"

namespace thermocline::cli {
namespace {

/// Job arrays count from 0 or from 1. Both work, as N/N is the same shard as 0/N.
Shard parse_shard(const std::string& text) {
  if (text.empty()) return {};
  const std::vector<std::string> parts = split(text, '/');
  const auto number = [](const std::string& part) -> std::optional<std::size_t> {
    std::size_t value = 0;
    const auto [end, error] = std::from_chars(part.data(), part.data() + part.size(), value);
    return error == std::errc() && end == part.data() + part.size() ? std::optional(value) : std::nullopt;
  };
  const std::optional<std::size_t> index = number(parts.front());
  const std::size_t count = number(parts.back()).value_or(0);
  constexpr std::size_t most_shards = 1'000'000;
  if (parts.size() != 2 || !index || count == 0 || count > most_shards || *index > count) {
    throw InputError("--shard " + in_quotes(text) + " is not of the form I/N",
                     "give, for example, 1/4; I runs from 1 to N, or from 0 to N - 1");
  }
  return {*index % count, count};
}

void print_reliability(const Reliability& reliability) {
  constexpr std::size_t most_rows = 20;
  say(fmt::format("\nChance of a shortfall over {} seeds, with its 95 % interval:", reliability.seeds));
  TextTable risks("lrl");
  for (std::size_t i = 0; i < std::min(reliability.shortfall.size(), most_rows); ++i) {
    const Estimate& risk = reliability.shortfall[i];
    risks.add({printable(reliability.groups.describe(i)), fmt::format("{:.1f} %", 100 * risk.value),
               fmt::format("({:.1f} to {:.1f})", 100 * risk.low, 100 * risk.high)});
  }
  risks.print();
  if (reliability.shortfall.size() > most_rows) say("  … the rest is in the file");
  if (reliability.required.empty()) return;
  say(fmt::format("\nRequired for a reliability of {} %:", number_text(100 * reliability.groups.reliability)));
  TextTable sizes("lr");
  for (std::size_t i = 0; i < std::min(reliability.required.size(), most_rows); ++i) {
    const double value = reliability.required[i];
    sizes.add({printable(reliability.required_groups.describe(i)),
               std::isnan(value) ? "more than any tried" : shown::amount(value, reliability.required_unit, 5)});
  }
  sizes.print();
}

void print_summary(const SweepSummary& summary) {
  say(fmt::format("{} of {} cases hold, with {}; written to {}", styled(std::to_string(summary.holding), Style::bold),
                  summary.cases, construction_text(summary.construction), summary.file));
  if (!summary.demand.empty()) say("  its demand is " + printable(summary.demand));
  if (summary.resumed > 0) say(fmt::format("  {} of them were finished before", summary.resumed));
  if (summary.errors > 0)
    say(fmt::format("  {} could not be run; the first is {}", styled(std::to_string(summary.errors), Style::bad),
                    printable(summary.first_error)));
  if (const Audit& audit = summary.audit; audit.cases > 0) {
    say(fmt::format(
        "  {} run again on cvode: margins differ by up to {}, supplied heat by {:.3f} %{}; {} verdicts flip",
        audit.cases, shown::fixed(audit.margin, "K", 3), 100 * audit.supplied,
        audit.required > 0 ? fmt::format(", required values by {:.2f} %", 100 * audit.required) : "",
        audit.flips.size()));
  }
  if (summary.reliability) print_reliability(*summary.reliability);
}

ExitStatus conclude(const SweepSummary& summary, const Options& options) {
  present(options.json, to_json(summary), [&] { print_summary(summary); });
  warn(summary.findings);
  if (!options.report.empty()) write_file_report(options.output, options.report);
  return options.status(summary.holding == summary.cases);
}

SweepSummary sweep_with_progress(const Study& study, SweepOptions options) {
  Progress progress;
  const std::string label = fmt::format("{} cases", study.layout().cases());
  options.progress = [&](double share) { progress.show(share, label); };
  const auto has_work_to_keep = [&] { return std::filesystem::exists(Journal::beside(options.output)); };
  const std::string advice = "; the finished cases are kept, and --resume goes on from them";
  try {
    return sweep(study, options);
  } catch (const Interrupted& stop) {
    throw Interrupted(stop.what() + (has_work_to_keep() ? advice : ""));
  } catch (const FileError& error) {
    throw FileError(error.what() + (has_work_to_keep() ? advice : ""));
  }
}

}  // namespace

ExitStatus sweep_command(const Options& options) {
  const auto load = [&] {
    return std::make_unique<Study>(options.written(), StudyOptions{options.assignments, options.solver,
                                                                   options.audit.value_or(StudyOptions().audit)});
  };
  // Under MPI the ranks already fill the cores.
  const std::size_t threads = options.threads == 0 && options.cluster != nullptr ? 1 : options.threads;
  if (options.cluster != nullptr && !options.cluster->is_leader()) {
    options.cluster->follow(load, threads);
    return done;
  }
  if (options.cluster != nullptr && threads > available_threads()) {
    warn(
        {fmt::format("each rank is to run {} threads, but is bound to {} core(s); give mpirun \"--bind-to none\" or "
                     "\"--map-by slot:PE={}\"",
                     threads, available_threads(), threads)});
  }
  SweepOptions sweeping{.output = options.output,
                        .csv = options.csv,
                        .threads = threads,
                        .resume = options.resume,
                        .shard = parse_shard(options.shard)};
  const std::unique_ptr<Study> study = load();
  options.check_outputs(study->input_files());
  if (options.cluster != nullptr)
    sweeping.serve_others = [&](WorkQueue& queue) { options.cluster->serve(*study, queue); };
  return conclude(sweep_with_progress(*study, sweeping), options);
}

ExitStatus merge_command(const Options& options) {
  options.check_outputs(options.arguments);
  const SweepSummary summary = [&] {
    Progress progress;
    return merge({options.arguments.begin(), options.arguments.end()},
                 {.output = options.output, .csv = options.csv, .progress = [&](double share) {
                    progress.show(share, "merging");
                  }});
  }();
  return conclude(summary, options);
}

}  // namespace thermocline::cli
