#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace thermocline {

/// One recorded quantity. Unlike the rest of the library, a trace is in the units that its files use.
struct TraceColumn {
  std::string name;
  std::string unit;
  std::string description;
  std::string of = {};  ///< empty, or "heater", "stream" or "tank" if there is one value for each of them
};

/// What every run records besides the node temperatures.
[[nodiscard]] std::vector<TraceColumn> trace_columns();
/// What follows those, in plants that have the part.
[[nodiscard]] std::vector<TraceColumn> further_trace_columns();

struct TraceLayout {
  std::size_t rows = 0;
  std::vector<double> heights;  ///< of the nodes, tank after tank, m
  std::vector<std::string> heaters;
  std::vector<std::string> streams;
  std::vector<TraceColumn> columns;
  // Only where there are several tanks.
  std::vector<std::string> tanks = {};
  std::vector<std::size_t> tank_nodes = {};

  /// The heaters, streams or tanks that a column has values for.
  [[nodiscard]] const std::vector<std::string>& owners(const TraceColumn& column) const {
    if (column.of == "tank") return tanks;
    return column.of == "heater" ? heaters : streams;
  }
  [[nodiscard]] std::size_t width(const TraceColumn& column) const {
    return column.of.empty() ? 1 : owners(column).size();
  }
  /// Where a column's values start in a row; nothing if this run has no such column.
  [[nodiscard]] std::optional<std::size_t> place_of(std::string_view name) const {
    std::size_t place = 0;
    for (const TraceColumn& column : columns) {
      if (column.name == name) return place;
      place += width(column);
    }
    return std::nullopt;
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
