#include "engine/input/readers/read_random.hpp"

#include <fmt/format.h>

#include "models/demand/building_uses.hpp"
#include "models/demand/ds439.hpp"
#include "models/demand/standards.hpp"

namespace thermocline {
namespace {

/// Random draws number about one for every five litres.
constexpr double most_random_volume = 1e7;

/// `draw` starts at a Monday's midnight, and `key` tells it from any other.
Demand on_the_calendar(std::function<Signal(std::uint64_t, double)> draw, std::string key, Context& context) {
  context.clock_used = true;
  const RunCalendar& calendar = context.calendar;
  const double duration = context.duration.value_or(units::year);
  const auto redraw = [draw = std::move(draw), calendar](std::uint64_t sample, double length) {
    const double offset = calendar.time_of_week();
    const double spare = calendar.has_summer_time() ? units::hour : 0;
    return calendar.on_local_clock(draw(sample, length + offset + spare).starting_at(offset));
  };
  key += fmt::format(" {} {}", duration, calendar.origin);
  if (calendar.zone)
    key += fmt::format(" {} {}", *calendar.utc_offset(), calendar.zone->offset_at(calendar.origin).until);
  return {{{context.cache.latest_made(key, [&] { return redraw(0, duration); }), false, std::nullopt}},
          duration,
          redraw,
          true};
}

Households read_occupancy(Field demand) {
  const Field field = demand["random"];
  const Field building = field["building"].about("Its kind, if not flats");
  const std::size_t kind = building.given() ? building.choice(building_names()).value_or(0) : 0;
  const Field daily = field["daily_volume"].about("For each flat, bed, shower, child or m²");
  if (kind == 0) {
    return {field["flats"].about("How many").or_default("1").quantity(Dimension::count, {1, 1e5}),
            daily.or_default("120 l").quantity(Dimension::volume, {0, 1e3}), csn_day_shape()};
  }
  const BuildingUse& use = building_uses.at(kind - 1);
  Households all =
      use.households(field[use.unit].quantity(use.unit == "floor_area" ? Dimension::area : Dimension::count, {1, 1e6}));
  all.daily_volume = daily.or_default(all.daily_volume, Dimension::volume).quantity(Dimension::volume, {0, 1e3});
  (void)demand["temperature"].or_default("40 °C");
  return all;
}

void read_hours(Field hours, Households& households) {
  std::vector<Step> steps;
  for (const Field& item : hours.items())
    steps.push_back(
        {static_cast<double>(steps.size()) * units::hour, item.quantity(Dimension::number, range::not_negative)});
  if (steps.size() == 24 && hours.findings().errors.empty()) households.day_shape = Signal(steps, units::day);
  if (steps.size() != 24 || households.day_shape.highest() <= 0)
    hours.fail("needs 24 weights that are not all zero", "give one for each hour, from midnight");
}

}  // namespace

Demand read_random(Field demand, Context& context) {
  const Field field = demand["random"];
  Households households = read_occupancy(demand);
  households.seed = field["seed"].or_default("1").count(0, highest_seed);
  if (const Field hours = field["hours"].about("24 weights, from midnight"); hours.given())
    read_hours(hours, households);
  if (households.flats * households.daily_volume * context.duration.value_or(units::year) / units::day >
      most_random_volume)
    field.fail("would draw more than the limit of 10 million m3 at random", "shorten the run, or use fewer flats");
  if (!field.findings().errors.empty()) return {};
  const double monday = context.calendar.origin - context.calendar.time_of_week();
  households.first_day = static_cast<int>((monday - *midnight(date_of(monday).year, 1, 1)) / units::day);
  std::string key = fmt::format("{} {} {} {}", field["building"].node().text, households.flats, households.daily_volume,
                                households.seed);
  for (const Step& step : households.day_shape.steps_until(units::day))
    key += fmt::format(" {} {}", step.start, step.value);
  return on_the_calendar(
      [households](std::uint64_t sample, double length) { return random_draws(households, length, sample); }, key,
      context);
}

Demand read_ds439_block(Field demand, Context& context) {
  const auto flats = static_cast<int>(
      demand["flats"].about("Of DS 439's standard flats, each at times of its own").count(1, ds439::most_flats));
  const std::size_t seed = demand["seed"].or_default("1").count(0, highest_seed);
  if (!demand.findings().errors.empty()) return {};
  Demand block =
      on_the_calendar([=](std::uint64_t sample, double length) { return ds439::block(flats, seed, length, sample); },
                      fmt::format("ds439 {} {}", flats, seed), context);
  block.taps.front().is_heat = true;
  block.taps.front().temperature = 45.0;
  return block;
}

}  // namespace thermocline
