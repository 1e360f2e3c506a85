#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/base/amounts.hpp"
#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/readers/read_random.hpp"
#include "engine/input/readers/read_schedule.hpp"
#include "engine/input/readers/read_signal.hpp"
#include "engine/input/series/summary.hpp"
#include "models/demand/ecosizer_days.hpp"
#include "models/demand/random_draws.hpp"
#include "models/demand/standards.hpp"
#include "models/numerics/random.hpp"

namespace thermocline {
namespace {

/// Those that spread a profile are all kept.
constexpr double most_spread_volume = 1e5;

Demand on_the_clock(Demand demand, Context& context) {
  for (Tap& tap : demand.taps) {
    if (std::fmod(units::week, tap.amount.period()) != 0 || tap.amount.period() < units::day / 2) continue;
    tap.amount = on_the_clock(tap.amount, context);
    demand.recurs = context.calendar.has_summer_time();
    if (tap.temperature && !tap.temperature->is_constant()) tap.temperature = on_the_clock(*tap.temperature, context);
  }
  return demand;
}

Demand read_standard(Field name, std::optional<Field> demand, Context& context) {
  const std::optional<std::size_t> index = name.choice(standard_names());
  if (demand && (name.is_word("ds439") || name.is_word("ds439-day")) && (*demand)["flats"].given())
    return read_ds439_block(*demand, context);
  StandardInputs inputs{.heat_capacity = context.scenario.water.heat_capacity()};
  const bool is_ecosizer = name.is_word("ecosizer") || name.is_word("ecosizer-mean");
  const std::string_view size_key = name.is_word("din-4708") ? "demand_number" : "occupants";
  if (is_ecosizer || name.is_word("csn-06-0320") || name.is_word("din-4708")) {
    if (!demand)
      name.fail("needs a size", "write it as {standard: " + name.node().text + ", " + std::string(size_key) + ": 50}");
    inputs.size = demand ? (*demand)[size_key].quantity(Dimension::number, {0.1, 1e6}) : not_a_number;
  }
  if (is_ecosizer && demand) {
    inputs.size *= (*demand)["per_occupant"]
                       .about("A day, for Ecosizer's days")
                       .or_default("25 gal")
                       .quantity(Dimension::volume, {0, 10}) /
                   ecosizer::usual_volume;
    (void)(*demand)["temperature"].or_default("120 °F");
  }
  if (!index || std::isnan(inputs.size + inputs.heat_capacity)) return {};
  Demand result = standard_demand(standard_names()[*index], inputs);
  result.assumed.words = "the standard demand " + standard_names()[*index];
  if (is_ecosizer) result.taps.front().temperature.reset();
  return on_the_clock(std::move(result), context);
}

/// Any two of flow, duration and volume make a draw.
Draw read_draw(Field field) {
  Draw draw{field["at"].about("Time since the start").quantity(Dimension::time, {0, range::duration.high}), 0, 0,
            std::nullopt};
  const Field flow = field["flow"].about("At the tap");
  const Field duration = field["for"].about("Duration");
  const Field volume = field["volume"].about("At the tap");
  if (!volume.given() || flow.given()) draw.flow = flow.quantity(Dimension::flow, range::flow);
  if (!volume.given() || !flow.given()) draw.duration = duration.quantity(Dimension::time, range::duration);
  if (const std::string& text = duration.node().text;
      std::count(text.begin(), text.end(), ':') == 1 && draw.duration >= units::hour)
    duration.warn("is read as hours and minutes, which makes " + duration_text(draw.duration) +
                  "; for minutes, write \"5 min\"");
  if (volume.given()) {
    const double amount = volume.quantity(Dimension::volume);
    if (flow.given() && duration.given())
      duration.fail("cannot be given with both flow and volume", "keep two of the three");
    (flow.given() ? draw.duration : draw.flow) = amount / (flow.given() ? draw.flow : draw.duration);
    if (draw.duration < range::duration.low || draw.duration > range::duration.high || draw.flow > range::flow.high) {
      volume.fail("does not fit the draw's flow or duration", "check the numbers and their units");
      draw.flow = not_a_number;
    }
  }
  if (field["temperature"].given())
    draw.temperature =
        field["temperature"].about("Left out, the water comes as it is").quantity(Dimension::temperature, range::water);
  return draw;
}

/// `06:30` looks like a time of day, but a draw that does not come daily or weekly counts from the start.
void question_clock(Field at, Context& context) {
  if (at.node().text.find(':') == std::string::npos) return;
  context.clock_used = true;
  if (time_of_day(context.calendar.origin) == 0) return;
  if (!context.has_start) return at.warn("counts from the run's start, which is not at midnight");
  at.fail("may be a time of day or a time since the start, which is not at midnight",
          "give \"repeat: 24 h\" for a time of day, or write the time since the start as in \"6.5 h\"");
}

Demand read_draws(Field field, Context& context) {
  const Field repeat = field["repeat"].about("The period of the draws");
  const double period = repeat.given() ? repeat.quantity(Dimension::time, {1, range::duration.high}) : infinity;
  std::vector<Draw> draws;
  for (const Field& item : field["draws"].items()) {
    const Draw draw = read_draw(item);
    if (period >= units::day / 2 && std::fmod(units::week, period) != 0) question_clock(item["at"], context);
    if (!repeat.given() && (!context.last_draw || draw.start > context.last_draw->start))
      context.last_draw = {item["at"], draw.start + draw.duration, draw.start};
    if (draw.start >= period)
      item["at"].fail("lies beyond the period that repeats", "give a time within demand.repeat");
    if (!std::isnan(draw.start + draw.duration + draw.flow + draw.temperature.value_or(0))) draws.push_back(draw);
  }
  if (std::isnan(period)) return {};
  Demand demand = on_the_clock(Demand::from_draws(draws, period), context);
  demand.assumed.words = "the stated draws";
  return demand;
}

/// One burst at a flow, or random draws from a seed.
struct Spreading {
  double flow = 0;
  std::optional<std::size_t> seed;
};

/// Nothing if each row is to flow evenly.
std::optional<Spreading> read_spreading(Field field) {
  if (!field.is_map()) {
    if (!field.is_word("even")) field.fail("is no way to spread a row", "write even, {burst: 10 l/min} or {seed: 1}");
    return std::nullopt;
  }
  if (field.one_of({"burst", "seed"}) == "seed") return Spreading{0, field["seed"].count(0, highest_seed)};
  return Spreading{field["burst"].quantity(Dimension::flow, {1e-7, 100}), std::nullopt};
}

/// For a profile of heat, the flow at the taps follows from `content`, the heat in each m³.
void spread(Field field, const Spreading& way, const PlacedSeries& placed, double content, Demand& demand) {
  const Series& series = *placed.series;
  const double volume = series.signal.integral(0, series.duration) * placed.factor / content;
  if (series.duration / series.step > 1e7 || (way.seed && volume > most_spread_volume)) {
    field.fail("would make more than the limit of 10 million draws", "cut the profile with \"from\" and \"to\"");
  }
  if (!field.findings().errors.empty()) return;

  std::vector<Slot> slots = slots_of(series);
  for (Slot& slot : slots) slot.volume *= placed.factor / content;
  const double period = series.period;
  if (!way.seed) {
    demand.taps[0].amount = placed.in_run(spread_as_bursts(slots, way.flow, period).scaled(content));
    return;
  }
  demand.redraw = [slots = std::make_shared<const std::vector<Slot>>(std::move(slots)), seed = *way.seed, period,
                   content, placed](std::uint64_t sample, double /*length*/) {
    return placed.in_run(spread_at_random(*slots, seed, period, sample).scaled(content));
  };
  demand.any_day = [even = demand.taps[0].amount.scaled(1 / content),
                    length = std::ceil(demand.duration / units::day - 1e-6) * units::day, step = series.step,
                    seed = *way.seed, content](std::uint64_t sample) {
    return spread_by_day(even, length, step, Random(seed, sample).bits()).scaled(content);
  };
  demand.taps[0].amount = demand.redraw(0, demand.duration);
}

double mean_day_of(const Series& series) {
  return series.signal.integral(0, series.duration) / std::max(series.duration / units::day, 1.0);
}

AssumedDemand assumed_of(Field profile, const PlacedSeries& placed, double content) {
  const Series& series = *placed.series;
  const double volume = mean_day_of(series) * placed.factor / content;
  return {.words = {"the profile {}, of {}, with {} a day",
                    {printable(profile["file"].file().filename().string()), lasting(series.duration),
                     amount(volume, Dimension::volume, 3)}},
          .daily_volume = volume,
          .is_short_record =
              series.anchor == Anchor::dated && std::isinf(series.period) && series.duration < 300 * units::day};
}

Demand read_profile(Field demand, Context& context) {
  const Field field = demand["profile"];
  std::optional<PlacedSeries> placed = read_file_series(field, Wanted::demand, context);
  const Field spreading = field["spread"].about("Within each row").or_default("even");
  const std::optional<Spreading> way = read_spreading(spreading);
  const bool is_heat = placed && placed->series->measure == Measure::power;
  const std::optional<Signal> temperature =
      is_heat ? std::optional(heat_temperature(demand["temperature"], context)) : std::nullopt;
  const double content = is_heat ? heat_content(*temperature, context) : 1;
  read_scale_to(field, placed, content);
  if (!placed || !std::isfinite(placed->factor)) return {};

  const Series& series = *placed->series;
  const Tap tap{placed->signal(), is_heat, temperature};
  Demand result{{tap}, placed->one_pass()};
  result.assumed = assumed_of(field, *placed, content);
  result.assumed.stands_for_a_year =
      result.assumed.is_short_record && context.format > 1 && series.duration >= units::week - units::hour;
  result.recurs = std::isinf(placed->end) && std::isinf(tap.amount.period());
  if (way) {
    spread(spreading, *way, *placed, content, result);
  } else {
    context.largest_row = tap.amount.highest() * series.step / content;
    context.row_length = series.step;
  }
  context.profile_span = {field["file"], placed->end, placed->way == PlacedSeries::Way::once ? -placed->offset : 0};
  return result;
}

}  // namespace

Signal heat_temperature(Field temperature, Context& context) {
  const std::optional<Signal>& setpoint = context.scenario.require.setpoint;
  if (!temperature.given() && setpoint) return *setpoint;
  return read_signal(temperature.or_default(Requirement::usual_tap_temperature, Dimension::temperature),
                     Dimension::temperature, range::water, context);
}

double heat_content(const Signal& temperature, const Context& context) {
  return context.scenario.water.heat_capacity() *
         std::max(temperature.lowest() - context.scenario.cold_water.highest(), 1.0);
}

void read_scale_to(Field profile, std::optional<PlacedSeries>& placed, double content) {
  if (profile.one_of({"scale", "scale_to"}) != "scale_to" || !placed) return;
  const Field field = profile["scale_to"];
  // Either kind of profile takes a volume, and one of heat an energy too.
  Findings as_volume;
  Node copy = Node::scalar(field.node().text);
  const bool is_energy =
      placed->series->measure == Measure::power && std::isnan(Field(copy, as_volume).quantity(Dimension::volume));
  const double wanted = is_energy ? field.quantity(Dimension::energy) : field.quantity(Dimension::volume) * content;
  const double mean_day = mean_day_of(*placed->series);
  if (mean_day <= 0) field.fail("cannot be reached: the profile draws nothing", "check the column");
  placed->factor = wanted / mean_day;
}

Demand read_demand(Field field, Context& context) {
  field.read_as("demand");
  if (!field.given() || field.is_word("none")) return {};
  if (field.node().kind == Node::Kind::scalar) return read_standard(field, std::nullopt, context);

  const std::string_view key = field.one_of({"standard", "draws", "profile", "random"});
  Demand demand;
  if (key == "standard") demand = read_standard(field[key], field, context);
  if (key == "draws") demand = read_draws(field, context);
  if (key == "profile") demand = read_profile(field, context);
  if (key == "random") demand = read_random(field, context);
  if (key.empty()) field["standard"].miss("give the demand as \"standard\", \"draws\", \"profile\" or \"random\"");

  if (const Field temperature = field["temperature"]; temperature.given()) {
    const Signal wanted = read_signal(temperature, Dimension::temperature, range::water, context);
    if (wanted.is_constant()) demand.assumed.words += Finding(", at {}", {degrees(wanted.highest())});
    const auto lacks_one = [](const Tap& tap) { return !tap.temperature || tap.is_heat; };
    if (key == "standard" && !demand.taps.empty() && std::none_of(demand.taps.begin(), demand.taps.end(), lacks_one)) {
      temperature.fail("has no effect: this standard gives each tap its own", "leave it out, or set require.setpoint");
    }
    for (Tap& tap : demand.taps) {
      if (lacks_one(tap)) tap.temperature = wanted;
    }
  }
  const double scale = field["scale"].given()
                           ? field["scale"].about("A factor on all the flows").quantity(Dimension::number, {0, 1e6})
                           : 1;
  const bool has_single_draws =
      key == "draws" || key == "random" || demand.is_random() ||
      (key == "standard" && field.node().find("occupants") == nullptr && field.node().find("demand_number") == nullptr);
  if (scale > 1 && has_single_draws) {
    field["scale"].warn(
        "multiplies single draws, as if all dwellings opened their taps at once; for several, give the \"flats\" of "
        "\"random\" or of \"standard: ds439\"");
  }
  context.largest_row *= scale;
  if (scale != 1) demand.assumed.words += Finding(", times {}", {amount(scale, Dimension::number)});
  return scale == 1 || std::isnan(scale) ? demand : demand.scaled(scale);
}

}  // namespace thermocline
