#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "engine/input/document/document.hpp"
#include "engine/simulation/run/result.hpp"

namespace thermocline::cli {

class Cluster;

enum ExitStatus { done = 0, requirement_not_met = 1, bad_input = 2, failure = 3, interrupted = 130 };

/// The command line, parsed. Each command uses its own part.
struct Options {
  std::string input;
  std::vector<std::string> arguments;
  std::vector<std::string> assignments;
  std::optional<Solver> solver;
  bool json = false;
  bool strict = false;
  std::string units = "si";
  std::string output;
  std::string csv;
  std::string report;

  std::string vary = "tank.volume";
  std::size_t refinements = 0;
  bool quick = false;

  std::size_t threads = 0;
  std::optional<std::size_t> audit;
  bool resume = false;
  std::string shard;
  Cluster* cluster = nullptr;

  /// The `profile` command's options, by their keys in a scenario.
  std::map<std::string, std::string> series;
  std::vector<std::string> where;
  std::vector<std::string> missing;

  /// Stands in for the contents of the input file, if it is not null.
  const Document* given = nullptr;

  [[nodiscard]] Document written() const { return given != nullptr ? *given : Document::load(input); }
  /// The input file with the `--set` options applied.
  [[nodiscard]] Document document() const;
  [[nodiscard]] ExitStatus status(bool holds) const { return strict && !holds ? requirement_not_met : done; }
  /// Throws, before any work is done, if an output cannot be written, or would replace the input, another output or
  /// one of the files that are `taken`.
  void check_outputs(std::vector<std::string> taken) const;
};

}  // namespace thermocline::cli
