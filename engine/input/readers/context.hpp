#pragma once

#include <optional>
#include <vector>

#include "engine/input/document/field.hpp"
#include "engine/input/readers/run_calendar.hpp"
#include "engine/input/series/series_cache.hpp"
#include "engine/scenario/scenario.hpp"

namespace thermocline {

/// What the readers of a scenario's sections share.
struct Context {
  /// A series that ends, for checking against the run's duration.
  struct Span {
    Field field;
    double end;
    double start = 0;
  };

  struct RunWeather {
    Field field;
    std::shared_ptr<const Weather> file;  ///< null after an error
    bool may_fill_gaps = false;
    double sun = 1;  ///< a factor on its light
  };

  Scenario& scenario;  ///< as far as it has been read
  SeriesCache& cache;
  bool adds_hashes = false;
  std::size_t format = 1;
  std::optional<Field> building = {};
  std::vector<std::string> tank_names = {};
  std::vector<double> tank_heights = {};  ///< NaN if a tank's shape has errors
  std::optional<double> duration = {};    ///< if the scenario states one

  RunCalendar calendar = {};
  bool clock_changes = false;  ///< in the series that has set the calendar, to or from summer time
  bool clock_used = false;
  bool clock_moved_late = false;  ///< something was laid on the calendar before that was set
  bool has_log = false;           ///< then elapsed time starts with its first row
  std::optional<RunWeather> weather = {};

  std::vector<Span> spans = {};
  std::optional<Span> profile_span = {};
  std::optional<Span> last_draw = {};  ///< of those that happen once
  bool has_start = false;              ///< `simulation.start` is given
  double log_end = 0;                  ///< of the measurements
  /// The most that one row of an evenly spread profile draws, and how long rows are.
  double largest_row = 0;
  double row_length = 0;
};

// The readers of the sections. Each notes its errors in the field's findings, and returns what it could make out.

/// `simulation.start` and `simulation.time_zone`, ahead of all that lies on the calendar.
void read_calendar(Field simulation, Context& context);
[[nodiscard]] Water read_water(Field root);
/// `tank` or `tanks`, into the scenario. Returns the field of each.
std::vector<Field> read_tanks(Field root, Context& context);
/// One tank of this volume, but for its start if that is left out, and for what ties it to other tanks.
[[nodiscard]] Tank read_tank(Field field, double volume, std::size_t index, Context& context);
/// A temperature, or a list of heights and temperatures.
[[nodiscard]] std::vector<Layer> read_initial(Field field, std::size_t tank, const Context& context);
/// The `construction`, and what it gives defaults for: the wall, the inlet and its mixing.
void read_construction(Field field, std::size_t index, Tank& tank, const Context& context);
/// The collector of a source, with its light and air from the weather.
void read_collector(Field field, Source& source, Context& context);
/// A collector's differential controller, as a thermostat whose thresholds follow the sun.
void read_differential(Field control, Source& source, Thermostat& thermostat, Context& context);
/// A heat pump's COP and capacity, from the keys of its source.
[[nodiscard]] HeatPump read_performance(Field source);
[[nodiscard]] Source read_source(Field field, Context& context);
/// `home` is the tank that the heater's plain heights lie in, if that is known.
[[nodiscard]] Via read_via(Field field, Field source_field, Source& source, std::optional<std::size_t> home,
                           Context& context);
/// Of one of the scenario's heaters, once all have their names and routes.
[[nodiscard]] Control read_control(std::span<const Field> heaters, std::size_t index, std::optional<std::size_t> home,
                                   Context& context);
[[nodiscard]] Tariff read_tariff(Field field, const Source& source, Context& context);
void read_heaters(Field list, Context& context);
[[nodiscard]] Demand read_demand(Field field, Context& context);
/// That at which a profile of heat is drawn: the demand's own, or else the setpoint.
[[nodiscard]] Signal heat_temperature(Field temperature, Context& context);
/// The heat in each m³ at that temperature.
[[nodiscard]] double heat_content(const Signal& temperature, const Context& context);
[[nodiscard]] Delivery read_delivery(Field field, Context& context);
/// After the demand, the circulation and the heaters, which its default follows.
void read_delivery_temperature(Field root, Context& context);
/// After the plant, whose size some rules ask for.
[[nodiscard]] std::optional<Hygiene> read_hygiene(Field field, const Context& context);
[[nodiscard]] Circulation read_circulation(Field field, Context& context);
[[nodiscard]] Stream read_stream(Field field, std::size_t index, Context& context);

/// After the tanks and the streams. Null if there are no measurements.
[[nodiscard]] std::shared_ptr<const Measured> read_measured(Field field, Context& context);

/// The entries of a list of heaters or streams, of which there may be 100.
[[nodiscard]] std::vector<Field> parts_of(Field list);

/// Looks at the whole plant for what is valid piece by piece, but cannot work.
void check_plausibility(Field root, const Context& context);

}  // namespace thermocline
