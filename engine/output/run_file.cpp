#include "engine/output/run_file.hpp"

#include <algorithm>

#include "engine/base/errors.hpp"
#include "engine/base/strings.hpp"
#include "engine/output/hdf5/result_file.hpp"
#include "engine/output/json.hpp"
#include "engine/output/staged_file.hpp"

namespace thermocline {
namespace {

using hdf5::Type;

constexpr std::size_t most_chunk_rows = 4096;

std::size_t chunk_rows(const TraceLayout& layout) {
  constexpr std::size_t most_chunk_values = 1U << 18U;
  return std::min({most_chunk_rows, most_chunk_values / std::max<std::size_t>(layout.heights.size(), 1), layout.rows});
}

/// A dataset along time, with the rows that are on their way to it or from it.
struct Strip {
  std::string name;
  std::size_t width;
  bool is_table;
  std::vector<double> values = {};

  [[nodiscard]] hdf5::Slab slab(std::size_t first, std::size_t rows) const {
    return is_table ? hdf5::Slab{{first, 0}, {rows, width}} : hdf5::Slab{{first}, {rows}};
  }
};

/// Time, the node temperatures, and then the layout's columns.
std::vector<Strip> strips_of(const TraceLayout& layout) {
  std::vector<Strip> strips{{"time", 1, false}, {"temperature", layout.heights.size(), true}};
  for (const TraceColumn& column : layout.columns)
    strips.push_back({column.name, layout.width(column), !column.of.empty()});
  return strips;
}

std::vector<Strip> event_strips() {
  return {{"events/event", 1, false},
          {"events/time", 1, false},
          {"events/heater_index", 1, false},
          {"events/on", 1, false}};
}

std::size_t length_of(const hdf5::File& file, const std::string& name) {
  const hdf5::Index shape = file.shape(name);
  if (shape.size() != 1)
    throw InputError(file.label(), 0, "the dataset " + name + " is damaged", "repeat the run that wrote it");
  return shape.front();
}

std::vector<std::string> names_in(const hdf5::File& file, const std::string& axis) {
  return file.has(axis) ? file.read_texts(axis, file.whole(axis)) : std::vector<std::string>();
}

}  // namespace

struct RunFileWriter::State {
  explicit State(const std::filesystem::path& destination)
      : staged(destination), file(hdf5::File::create(staged.path(), destination.string())) {}

  /// Writes what waits in the strips, behind the rows that are `written` already.
  void flush(std::vector<Strip>& strips, std::size_t& written) {
    const std::size_t rows = strips.front().values.size();
    for (Strip& strip : strips) {
      file.write(strip.name, strip.slab(written, rows), strip.values);
      if (strip.name == "time" && !start.empty()) file.write("date", strip.slab(written, rows), strip.values);
      strip.values.clear();
    }
    written += rows;
  }

  void add_names(const std::string& axis, const std::vector<std::string>& names) {
    if (names.empty()) return;
    file.add_axis({axis, "1", "name of the " + axis, Type::text}, names.size());
    file.write(axis, file.whole(axis), names);
  }

  /// One tank's nodes lie along `height`. Those of several lie along `node`, tank after tank.
  void add_nodes(const TraceLayout& layout) {
    const std::size_t nodes = layout.heights.size();
    const hdf5::Variable height{"height", "m", "height of the node's centre"};
    const std::string axis = layout.tanks.empty() ? "height" : "node";
    if (layout.tanks.empty()) {
      file.add_axis(height, nodes);
    } else {
      add_names("tank", layout.tanks);
      std::vector<double> numbers;
      std::vector<std::string> owners;
      for (std::size_t tank = 0; tank < layout.tanks.size(); ++tank)
        owners.insert(owners.end(), layout.tank_nodes[tank], layout.tanks[tank]);
      while (numbers.size() < nodes) numbers.push_back(static_cast<double>(numbers.size()));
      file.add_axis({"node", "1", "number of the node", Type::integer}, nodes);
      file.write("node", file.whole("node"), numbers);
      file.add_dataset(height, {"node"}, {nodes});
      file.add_dataset({"node_tank", "1", "name of the node's tank", Type::text}, {"node"}, {nodes});
      file.write("node_tank", file.whole("node_tank"), owners);
    }
    file.write("height", file.whole("height"), layout.heights);
    file.add_dataset({"temperature", "degC", "temperature of each node"}, {"time", axis}, {chunk, nodes});
    name_coordinates("temperature", layout.tanks.empty() ? "" : "height node_tank");
  }

  void name_coordinates(const std::string& dataset, std::string names) {
    if (!start.empty()) names += names.empty() ? "date" : " date";
    if (!names.empty()) file.set_attribute("coordinates", names, dataset);
  }

  StagedFile staged;
  hdf5::File file;
  std::vector<Strip> traces;
  std::vector<Strip> events = event_strips();
  std::size_t rows_written = 0;
  std::size_t events_written = 0;
  std::size_t chunk = 0;
  std::string start;  ///< empty if the run has no dates
};

RunFileWriter::RunFileWriter(const std::filesystem::path& destination, const ResolvedScenario& scenario)
    : state_(std::make_unique<State>(destination)) {
  stamp_result_file(state_->file, ResultKind::run, scenario.scenario.name, to_yaml(scenario.document.root()),
                    scenario.scenario.stores().size() > 1 ? several_tanks_version : 1);
  state_->start = scenario.scenario.start;
  if (!state_->start.empty()) state_->file.set_attribute("start", state_->start);
}

RunFileWriter::~RunFileWriter() = default;

void RunFileWriter::begin(const TraceLayout& layout) {
  hdf5::File& file = state_->file;
  const std::size_t chunk = state_->chunk = chunk_rows(layout);
  state_->traces = strips_of(layout);
  file.add_axis({"time", "s", "time since the start"}, layout.rows);
  if (!state_->start.empty()) {
    file.add_dataset(
        {"date", "seconds since " + replaced(state_->start, "T", " "), "date and time, on the clock of the start"},
        {"time"}, {chunk});
  }
  if (!layout.heights.empty()) state_->add_nodes(layout);
  state_->add_names("heater", layout.heaters);
  state_->add_names("stream", layout.streams);
  for (const TraceColumn& column : layout.columns) {
    const hdf5::Variable variable{column.name, column.unit, column.description};
    if (column.of.empty()) {
      file.add_dataset(variable, {"time"}, {chunk});
    } else if (layout.width(column) > 0) {
      file.add_dataset(variable, {"time", column.of}, {chunk, layout.width(column)});
    }
    if (file.has(column.name)) state_->name_coordinates(column.name, {});
  }

  file.add_group("events");
  file.add_axis({"events/event", "1", "number of the switching event", Type::integer}, 0, true);
  file.add_dataset({"events/time", "s", "time since the start"}, {"events/event"}, {most_chunk_rows});
  file.add_dataset({"events/heater_index", "1", "place on the heater axis", Type::integer}, {"events/event"},
                   {most_chunk_rows});
  file.add_dataset({"events/on", "1", "whether the heater starts", Type::flag}, {"events/event"}, {most_chunk_rows});
}

void RunFileWriter::row(const TraceRow& row) {
  std::vector<Strip>& strips = state_->traces;
  strips[0].values.push_back(row.time);
  strips[1].values.insert(strips[1].values.end(), row.nodes.begin(), row.nodes.end());
  const double* value = row.values.data();
  for (auto strip = strips.begin() + 2; strip != strips.end(); ++strip) {
    strip->values.insert(strip->values.end(), value, value + strip->width);
    value += strip->width;
  }
  if (strips[0].values.size() == state_->chunk) state_->flush(strips, state_->rows_written);
}

void RunFileWriter::event(const SwitchEvent& event) {
  std::vector<Strip>& strips = state_->events;
  strips[0].values.push_back(static_cast<double>(state_->events_written + strips[0].values.size()));
  strips[1].values.push_back(event.time);
  strips[2].values.push_back(static_cast<double>(event.heater));
  strips[3].values.push_back(event.on ? 1 : 0);
  if (strips[0].values.size() == most_chunk_rows) state_->flush(strips, state_->events_written);
}

void RunFileWriter::finish(const RunResult& result) {
  state_->flush(state_->traces, state_->rows_written);
  state_->flush(state_->events, state_->events_written);
  state_->file.set_attribute("solver", std::string(name_of(result.solver)));
  state_->file.set_attribute("result", to_charted_json(result));
  state_->file.close();
  state_->staged.commit();
}

StoredRun replay_run_file(const std::filesystem::path& path, Recorder& recorder) {
  const hdf5::File file = open_result_file(path, ResultKind::run);
  StoredRun stored{required_attribute(file, "scenario"), required_attribute(file, "result")};
  TraceLayout layout{length_of(file, "time"), {}, names_in(file, "heater"), names_in(file, "stream"), trace_columns()};
  if (file.has("height")) layout.heights = file.read("height", file.whole("height"));
  for (const TraceColumn& column : further_trace_columns()) {
    if (file.has(column.name)) layout.columns.push_back(column);
  }
  layout.tanks = names_in(file, "tank");
  const std::vector<std::string> owners = names_in(file, "node_tank");
  for (const std::string& tank : layout.tanks)
    layout.tank_nodes.push_back(static_cast<std::size_t>(std::count(owners.begin(), owners.end(), tank)));
  recorder.begin(layout);

  std::vector<Strip> strips = strips_of(layout);
  std::vector<double> values;
  for (std::size_t first = 0; first < layout.rows; first += chunk_rows(layout)) {
    const std::size_t rows = std::min(chunk_rows(layout), layout.rows - first);
    for (Strip& strip : strips) strip.values = file.read(strip.name, strip.slab(first, rows));
    for (std::size_t row = 0; row < rows; ++row) {
      const auto part = [&](const Strip& strip) {
        return std::span(strip.values).subspan(row * strip.width, strip.width);
      };
      values.clear();
      for (auto strip = strips.begin() + 2; strip != strips.end(); ++strip)
        values.insert(values.end(), part(*strip).begin(), part(*strip).end());
      recorder.row({strips[0].values[row], part(strips[1]), values});
    }
  }

  std::vector<Strip> events = event_strips();
  const std::size_t count = length_of(file, "events/time");
  for (Strip& strip : events) strip.values = file.read(strip.name, strip.slab(0, count));
  for (std::size_t i = 0; i < count; ++i)
    recorder.event({events[1].values[i], static_cast<std::size_t>(events[2].values[i]), events[3].values[i] > 0});
  return stored;
}

}  // namespace thermocline
