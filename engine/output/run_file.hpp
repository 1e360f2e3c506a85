#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include "engine/input/readers/read_scenario.hpp"
#include "engine/simulation/run/recorder.hpp"
#include "engine/simulation/run/result.hpp"

namespace thermocline {

/// Records a run into HDF5 as it goes. Nothing appears at the destination until `finish`. Throws `FileError`.
class RunFileWriter final : public Recorder {
 public:
  RunFileWriter(const std::filesystem::path& destination, const ResolvedScenario& scenario);
  ~RunFileWriter() override;

  void begin(const TraceLayout& layout) override;
  void row(const TraceRow& row) override;
  void event(const SwitchEvent& event) override;
  void finish(const RunResult& result);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// What a run file holds besides its traces.
struct StoredRun {
  std::string scenario;  ///< YAML
  std::string result;    ///< JSON, as `to_charted_json` gives it
};

/// Plays a run file back into a recorder: the rows, and then the events. Throws `InputError`.
StoredRun replay_run_file(const std::filesystem::path& path, Recorder& recorder);

}  // namespace thermocline
