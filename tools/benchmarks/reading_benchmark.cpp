#include <benchmark/benchmark.h>
#include <sys/resource.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "engine/base/calendar.hpp"
#include "engine/input/series/series.hpp"
#include "models/numerics/random.hpp"

namespace thermocline {
namespace {

/// Years of one-minute rows with ISO stamps. Every row differs from the one before, which is the worst case.
void read_minutes(benchmark::State& state) {
  const auto path =
      std::filesystem::temp_directory_path() / ("thermocline-benchmark-" + std::to_string(::getpid()) + ".csv");
  const auto rows = state.range(0) * 525'600;
  {
    std::ofstream file(path);
    Random random(1);
    file << "time,flow [l/min],temperature [C]\n";
    for (long row = 0; row < rows; ++row) {
      file << iso_text(1.6e9 + 60 * static_cast<double>(row)) << ',' << random.below(20) << '.' << random.below(100)
           << ",55.1\n";
    }
  }
  for ([[maybe_unused]] const auto pass : state) benchmark::DoNotOptimize(read_series(path, {}).rows);
  std::filesystem::remove(path);

  rusage usage{};
  ::getrusage(RUSAGE_SELF, &usage);
  state.counters["rows"] = static_cast<double>(rows);
  state.counters["peak_MB"] = static_cast<double>(usage.ru_maxrss) / 1000;
}

[[maybe_unused]] const auto* const registered =
    benchmark::RegisterBenchmark("read-years", read_minutes) -> Arg(1) -> Arg(10) -> Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace thermocline
