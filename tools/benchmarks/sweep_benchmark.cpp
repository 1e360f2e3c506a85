#include <benchmark/benchmark.h>
#include <unistd.h>

#include <filesystem>

#include "engine/output/sweep/sweep.hpp"

namespace thermocline {
namespace {

/// A whole sweep over volumes, from the study's text to the finished file, without the audit.
void sweep_volumes(benchmark::State& state, const std::string& example, const std::string& volumes, int cases) {
  const auto path =
      std::filesystem::temp_directory_path() / ("thermocline-benchmark-" + std::to_string(::getpid()) + ".h5");
  const std::string text =
      "scenario: " + example + ".yaml\nvary: {tank.volume: {" + volumes + ", count: " + std::to_string(cases) + "}}";
  const StudyOptions options{.overrides = {"tank.nodes=" + std::to_string(state.range(0))}, .audit = 0};
  for ([[maybe_unused]] const auto pass : state) {
    const Study study(Document::parse(text, "study", THERMOCLINE_SOURCE_DIR "/scenarios"), options);
    sweep(study, {.output = path, .threads = static_cast<std::size_t>(state.range(1))});
  }
  std::filesystem::remove(path);
  state.counters["per_case"] = {static_cast<double>(cases),
                                benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert};
}

benchmark::internal::Benchmark* add(const char* name, const char* example, const char* volumes, int cases) {
  return benchmark::RegisterBenchmark(name, sweep_volumes, example, volumes, cases)
      ->ArgNames({"nodes", "threads"})
      ->UseRealTime()
      ->Unit(benchmark::kSecond);
}

[[maybe_unused]] const bool registered = [] {
  add("sweep-electric", "year-electric", "from: 150 l, to: 250 l", 1000)->Args({12, 1})->Args({12, 2});
  add("sweep-electric", "year-electric", "from: 150 l, to: 250 l", 200)->Args({96, 1})->Args({96, 2});
  add("sweep-ds439", "ds439-secondary", "from: 60 l, to: 140 l", 100'000)->Args({12, 1})->Args({12, 2});
  return true;
}();

}  // namespace
}  // namespace thermocline
