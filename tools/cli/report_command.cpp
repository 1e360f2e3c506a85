
#include "engine/output/hdf5/result_file.hpp"
#include "engine/output/run_file.hpp"
#include "engine/output/staged_file.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/terminal.hpp"
#include "tools/report/report.hpp"

namespace thermocline::cli {

void write_text_file(const std::string& path, const std::string& text) {
  StagedFile file(path);
  file.write(text);
  file.commit();
}

void write_file_report(const std::string& result, const std::string& page) {
  if (result_kind(result) == ResultKind::sweep) return write_text_file(page, report::sweep_page(result));
  if (const ResultKind kind = result_kind(result); kind != ResultKind::run) {
    const hdf5::File file = open_result_file(result, kind);
    return write_text_file(
        page, report::answer_page(kind == ResultKind::margin ? "margin" : "curve", required_attribute(file, "result"),
                                  report::Subject::stored(required_attribute(file, "scenario"))));
  }
  report::RunDigest digest;
  const StoredRun stored = replay_run_file(result, digest);
  write_text_file(page, report::run_page(digest, stored.result, report::Subject::stored(stored.scenario)));
}

ExitStatus report_command(const Options& options) {
  options.check_outputs({});
  write_file_report(options.input, options.output);
  say("The report is in " + options.output);
  return done;
}

}  // namespace thermocline::cli
