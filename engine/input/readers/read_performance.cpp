#include <algorithm>
#include <cmath>

#include "engine/base/numbers.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/readers/context.hpp"
#include "engine/input/series/table.hpp"
#include "models/numerics/interpolation.hpp"

namespace thermocline {
namespace {

std::vector<double> read_axis(Field field, Range range) {
  std::vector<double> axis;
  for (const Field& item : field.items()) {
    axis.push_back(item.quantity(Dimension::temperature, range));
    if (axis.size() > 1 && axis.back() <= axis[axis.size() - 2])
      item.fail("is not above the one before it", "list the temperatures in rising order");
  }
  if (axis.empty()) field.fail("needs at least one temperature", "write, for example, [35 °C, 45 °C, 55 °C]");
  return axis;
}

bool is_empty(Field cell) {
  if (cell.is_word("none")) return true;
  return cell.node().kind == Node::Kind::null ||
         (cell.node().kind == Node::Kind::scalar && is_missing(cell.node().text));
}

/// Empty cells get the values of their neighbours in the row, and those at its end lower its highest sink.
void read_row(Field field, std::size_t row, Dimension dimension, PerformanceMap& map, std::vector<double>& cells) {
  const std::vector<Field> items = field.items();
  if (items.size() != map.sink.size())
    field.fail("needs one value for each sink temperature", "write none where the datasheet has no value");
  if (field.node().skipped) return;
  std::vector<double> sinks;
  std::vector<double> values;
  for (std::size_t column = 0; column < items.size(); ++column) {
    if (is_empty(items[column])) continue;
    sinks.push_back(map.sink[column]);
    values.push_back(items[column].quantity(dimension));
    if (dimension == Dimension::number && values.back() >= carnot_cop(map.source[row], sinks.back()))
      items[column].fail("is not below the Carnot COP", "check that rows are source and columns are sink temperatures");
  }
  if (values.empty()) field.fail("has no value", "leave this source temperature out of the map");
  if (!field.findings().errors.empty() || values.empty()) return;
  for (const double sink : map.sink) cells.push_back(interpolate(sinks, values, sink));
  if (sinks.back() == map.sink.back()) return;
  map.highest_sink.resize(map.source.size(), infinity);
  map.highest_sink[row] = std::min(map.highest_sink[row], sinks.back());
}

std::vector<double> read_cells(Field field, PerformanceMap& map, Dimension dimension) {
  std::vector<double> cells;
  const std::vector<Field> rows = field.items();
  if (rows.size() != map.source.size())
    field.fail("needs one row for each source temperature", "write it as [[…, …], […, …]]");
  for (std::size_t row = 0; row < rows.size() && !field.node().skipped; ++row)
    read_row(rows[row], row, dimension, map, cells);
  return cells;
}

PerformanceMap read_map(Field field) {
  PerformanceMap map;
  map.source = read_axis(field["source"], range::air);
  map.sink = read_axis(field["sink"], range::water);
  map.capacity = read_cells(field["capacity"].about("The most heat that a heat pump gives"), map, Dimension::power);
  const double scale =
      field["scale"].about("A factor on every capacity").or_default("1").quantity(Dimension::number, {1e-6, 1e6});
  for (double& capacity : map.capacity) capacity *= scale;
  map.cop = read_cells(field["cop"].about("A constant COP"), map, Dimension::number);
  map.locks_out =
      field["outside"].about("When the source is off the table").or_default("clamp").choice({"clamp", "lock-out"}) ==
      1U;
  return map;
}

/// `{source, sink}`, or as datasheets have it: `A7/W55`, `B0/W35`.
TemperaturePair read_rating_point(Field field) {
  if (field.node().kind != Node::Kind::scalar) {
    return {field["source"].quantity(Dimension::temperature, range::air),
            field["sink"].quantity(Dimension::temperature, range::water)};
  }
  const std::vector<std::string> parts = split(replaced(replaced(lower_case(field.text()), "/", ""), " ", ""), 'w');
  const std::string& first = parts.size() == 3 && parts[0].empty() ? parts[1] : parts[0];
  const bool is_marked = parts.size() == 2 && (first.starts_with('a') || first.starts_with('b'));
  const std::optional<Number> source = parse_number(is_marked ? first.substr(1) : first);
  const std::optional<Number> sink = parse_number(parts.back());
  if ((is_marked || parts.size() == 3) && source && sink && range::air.contains(source->value) &&
      Range{20, 100}.contains(sink->value))
    return {source->value, sink->value};
  field.reject("is no rating point", "write A7/W55 in °C, or {source: 7 °C, sink: 55 °C}");
  return {not_a_number, not_a_number};
}

}  // namespace

HeatPump read_performance(Field source) {
  HeatPump pump;
  const std::string_view key = source.one_of({"cop", "carnot_fraction", "map"});
  if (key == "map") {
    pump.performance = read_map(source[key]);
    return pump;
  }
  CarnotFraction carnot;
  if (const Field point = source["rated_at"].about("Where the capacity and a COP are stated"); point.given())
    carnot.rated_at = read_rating_point(point);
  if (key != "cop") {
    carnot.fraction = source["carnot_fraction"]
                          .about("The COP as a share of Carnot's")
                          .or_default("45 %")
                          .quantity(Dimension::share, {0.05, CarnotFraction::best});
  } else if (const double cop = source[key].quantity(Dimension::number, {1, 50}); carnot.rated_at) {
    carnot.fraction = cop / carnot_cop(carnot.rated_at->source, carnot.rated_at->sink);
    if (carnot.fraction > CarnotFraction::best)
      source[key].fail("is beyond what any heat pump reaches there", "check \"rated_at\"");
  } else {
    pump.performance = ConstantCop{cop};
    return pump;
  }
  pump.performance = carnot;
  return pump;
}

}  // namespace thermocline
