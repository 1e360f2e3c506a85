#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

namespace thermocline {

/// One recorded quantity. Unlike the rest of the library, a trace is in the units that its files use.
struct TraceColumn {
  std::string name;
  std::string unit;
  std::string description;
  std::string of = {};  ///< empty, or "heater" or "stream" if there is one value for each of them
};

/// What every run records besides the node temperatures.
[[nodiscard]] std::vector<TraceColumn> trace_columns();

struct TraceLayout {
  std::size_t rows = 0;
  std::vector<double> heights;  ///< of the nodes, m
  std::vector<std::string> heaters;
  std::vector<std::string> streams;
  std::vector<TraceColumn> columns;

  /// The heaters or streams that a column has values for.
  [[nodiscard]] const std::vector<std::string>& owners(const TraceColumn& column) const {
    return column.of == "heater" ? heaters : streams;
  }
  [[nodiscard]] std::size_t width(const TraceColumn& column) const {
    return column.of.empty() ? 1 : owners(column).size();
  }
};

/// Temperatures hold at `time`. Flows and powers are means over the step that ends there, and zero in the first row.
struct TraceRow {
  double time;
  std::span<const double> nodes;
  std::span<const double> values;  ///< column by column, each with its `width`
};

struct SwitchEvent {
  double time;
  std::size_t heater;
  bool on;
};

/// Receives a run as it goes, so that nothing need grow with the duration.
class Recorder {
 public:
  virtual ~Recorder() = default;
  virtual void begin(const TraceLayout& layout) = 0;
  virtual void row(const TraceRow& row) = 0;
  virtual void event(const SwitchEvent& /*event*/) {}
};

}  // namespace thermocline
