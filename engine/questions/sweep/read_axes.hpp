#pragma once

#include <functional>
#include <vector>

#include "engine/input/document/field.hpp"
#include "engine/questions/sweep/layout.hpp"

namespace thermocline {

/// How a coordinate's values get into a scenario.
struct Setting {
  std::size_t axis;
  std::size_t coordinate;
  Position at;               ///< of the values in the study
  std::vector<Node> listed;  ///< as they were written; empty for a range, whose values are the coordinate's labels
  std::vector<std::size_t> picks = {};  ///< for a sample from a list: which entry each point takes
};

/// Whether the scenario's value at a path is a count.
using IsWhole = std::function<bool(std::string_view path)>;

/// Reads a study's `vary` section.
void read_axes(Field vary, const IsWhole& is_whole, std::vector<Axis>& axes, std::vector<Setting>& settings);

}  // namespace thermocline
