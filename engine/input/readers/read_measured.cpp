#include <algorithm>
#include <cmath>

#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/readers/read_place.hpp"
#include "engine/input/readers/read_signal.hpp"

namespace thermocline {
namespace {

constexpr std::size_t most_sensors = 200;

class LogReader {
 public:
  LogReader(Field log, Context& context) : log_(log), context_(&context) {
    const bool stamps_at_end = read_series_options(log, Wanted::temperature).stamps_at_end;
    const Field readings = log["readings"].about("The moment of its row that a reading belongs to");
    within_row_ =
        0.5 * static_cast<double>(
                  readings.or_default(stamps_at_end ? "end" : "start").choice({"start", "middle", "end"}).value_or(0));
  }

  /// Nothing after an error.
  std::optional<Sensor> read(const std::string& column, Field field) {
    const std::optional<PlacedSeries> placed =
        read_file_series(log_, Wanted::temperature, *context_, {{column, field}});
    if (!placed) return std::nullopt;
    const std::vector<Step>& rows = placed->series->readings;
    Sensor sensor{placed->series->value_column, {}};
    sensor.readings.reserve(rows.size());
    for (std::size_t i = 0; i + 1 < rows.size(); ++i) {
      if (std::isnan(rows[i].value)) continue;
      if (!range::water.contains(rows[i].value)) {
        field.fail("reads " + quantity_text(rows[i].value, Dimension::temperature) + " at " +
                       clock_text(rows[i].start) + ", which no water in a tank has",
                   "check the unit, and empty the cells of a failed sensor");
        return std::nullopt;
      }
      sensor.readings.push_back(
          {std::lerp(rows[i].start, rows[i + 1].start, within_row_) - placed->offset, rows[i].value});
    }
    sensor.row_length = (rows.back().start - rows.front().start) / static_cast<double>(rows.size() - 1);
    context_->log_end = std::max(context_->log_end, rows.back().start - placed->offset);
    if (!sensor.readings.empty()) return sensor;
    field.fail("has no reading", "check \"from\" and \"to\", or leave it out");
    return std::nullopt;
  }

 private:
  Field log_;
  Context* context_;
  double within_row_;
};

std::vector<Field> entries_of(Field map) {
  std::vector<Field> entries = map.given() ? map.entries() : std::vector<Field>();
  if (entries.size() <= most_sensors) return entries;
  map.fail("has more than the limit of 200 entries", "leave some out");
  return {};
}

void read_tank_sensors(Field map, LogReader& reader, const Context& context, Measured& measured) {
  if (map.given() && !context.scenario.has_store()) map.fail("need a tank", "remove them");
  for (const Field& entry : entries_of(map)) {
    const Place place = read_place(entry, {home_of({}, {}, context), not_a_number}, context);
    std::optional<Sensor> sensor = reader.read(entry.node().key, entry);
    if (!sensor || std::isnan(place.height)) continue;
    if (!sensor->reaches(0))
      entry.warn("has no reading at the start of the run, so a start from the log leaves it out");
    sensor->place = place;
    measured.in_tanks.push_back(*std::move(sensor));
  }
}

void read_stream_sensors(Field map, LogReader& reader, const Context& context, Measured& measured) {
  const std::vector<Stream>& streams = context.scenario.streams;
  for (const Field& entry : entries_of(map)) {
    const auto stream =
        std::find_if(streams.begin(), streams.end(), [&](const Stream& each) { return each.name == entry.node().key; });
    if (stream == streams.end()) entry.fail("names no stream", "give a stream's \"name\", then its outlet's column");
    std::optional<Sensor> sensor = reader.read(entry.text(), entry);
    if (!sensor || stream == streams.end()) continue;
    sensor->stream = static_cast<std::size_t>(stream - streams.begin());
    measured.at_streams.push_back(*std::move(sensor));
  }
}

/// Without dates, a file that is cut in one place and not in another would lie in two places in time.
void check_cuts(const Node& node, Field log) {
  for (const Node& child : node.children) check_cuts(child, log);
  const Node* file = node.find("file");
  const auto plain = [](const Node& name) { return std::filesystem::path(name.text).lexically_normal(); };
  if (file == nullptr || plain(*file) != plain(log["file"].node())) return;
  const Node* from = node.find("from");
  if ((from != nullptr ? from->text : "") != log["from"].node().text)
    log["from"].fail("differs from that of another column of the same file", "give all its columns the same \"from\"");
}

}  // namespace

std::shared_ptr<const Measured> read_measured(Field field, Context& context) {
  if (!field.given()) return nullptr;
  Measured measured;
  LogReader reader(field, context);
  read_tank_sensors(field["sensors"].about("Each column with its sensor's height"), reader, context, measured);
  const Field supply = field["supply"].about("The column of the water that goes to the taps");
  if (supply.given()) measured.supply = reader.read(supply.text(), supply);
  read_stream_sensors(field["streams"].about("Each stream's name with its outlet's column"), reader, context, measured);
  measured.settling = field["settling"]
                          .about("A reading in a pipe counts once water has flowed for this long")
                          .or_default("1 min")
                          .quantity(Dimension::time, {0, units::day});
  for (const std::string_view key : {"column", "repeat", "cumulative", "daily_total"}) {
    if (field[key].given()) field[key].fail("has no meaning for a log", "leave it out");
  }
  if (field["sensors"].node().children.empty() && !supply.given() && field["streams"].node().children.empty()) {
    field["sensors"].miss("write each column with its height, as in {T1: 20 %, T2: 0.9 m}");
    field.skip();
  }
  if (!context.calendar.is_dated && field.findings().errors.empty()) check_cuts(*field.node().parent, field);
  return std::make_shared<const Measured>(std::move(measured));
}

}  // namespace thermocline
