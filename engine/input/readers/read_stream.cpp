#include "engine/input/readers/read_place.hpp"
#include "engine/input/readers/read_signal.hpp"

namespace thermocline {

Stream read_stream(Field field, std::size_t index, Context& context) {
  Stream stream;
  stream.name = field["name"].about("For results").or_default("stream " + std::to_string(index + 1)).text();
  const auto [first, last] = series_ends(context.scenario.stores());
  const std::optional<std::size_t> home =
      home_of({}, {field["enters"].about("Where it enters"), field["leaves"].about("Where it leaves")}, context);
  const Place enters = read_place(field["enters"], {home, 0, first}, context);
  const Place leaves = read_place(field["leaves"], {home, 1, last}, context);
  check_way_back(field["leaves"], enters.tank, leaves.tank, context);
  stream.enters = {.height = enters.height, .tank = enters.tank};
  read_pipe(field, stream.enters);
  stream.leaves = leaves.height;
  stream.leaves_tank = leaves.tank;
  stream.flow = read_signal(field["flow"], Dimension::flow, range::flow, context);
  stream.temperature = read_signal(field["temperature"], Dimension::temperature, range::water, context);
  return stream;
}

}  // namespace thermocline
