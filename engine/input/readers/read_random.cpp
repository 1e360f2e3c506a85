#include "engine/input/readers/read_random.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/base/amounts.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/readers/read_signal.hpp"
#include "engine/input/series/meter_record.hpp"
#include "models/demand/building_uses.hpp"
#include "models/demand/ds439.hpp"
#include "models/demand/standards.hpp"

namespace thermocline {
namespace {

/// Random draws number about one for every five litres.
constexpr double most_random_volume = 1e7;

/// Draws from a Monday's midnight on.
struct Drawing {
  std::function<Signal(std::uint64_t sample, double length)> whole;
  std::function<Signal(std::uint64_t sample)> any_day;
  std::function<void(std::uint64_t sample, int first_day, std::span<float>)> by_hour = {};
};

/// `key` tells the drawing from any other.
Demand on_the_calendar(const Drawing& drawing, std::string key, Context& context) {
  context.clock_used = true;
  const RunCalendar& calendar = context.calendar;
  const double offset = calendar.time_of_week();
  Demand demand{.taps = {}, .duration = context.duration.value_or(units::year), .is_endless = true};
  demand.redraw = [draw = drawing.whole, calendar, offset](std::uint64_t sample, double length) {
    const double spare = calendar.has_summer_time() ? units::hour : 0;
    return calendar.on_local_clock(draw(sample, length + offset + spare).starting_at(offset));
  };
  demand.any_day = [draw = drawing.any_day, calendar, offset](std::uint64_t sample) {
    return calendar.on_local_clock(draw(sample).starting_at(offset));
  };
  if (drawing.by_hour) {
    demand.by_hour = [count = drawing.by_hour, offset](std::uint64_t sample, std::span<float> amounts) {
      count(sample, static_cast<int>(offset / units::day), amounts);
    };
  }
  key += fmt::format(" {} {}", demand.duration, calendar.origin);
  if (calendar.zone)
    key += fmt::format(" {} {}", *calendar.utc_offset(), calendar.zone->offset_at(calendar.origin).until);
  demand.taps = {
      {context.cache.latest_made(key, [&] { return demand.redraw(0, demand.duration); }), false, std::nullopt}};
  return demand;
}

Drawing drawing_of(const RandomBuilding& building, double content = 1) {
  return {
      [=](std::uint64_t sample, double /*length*/) { return BuildingDays(building, sample).flow().scaled(content); },
      [=](std::uint64_t sample) { return BuildingDays(building, sample).flow(units::day).scaled(content); },
      [=](std::uint64_t sample, int first_day, std::span<float> amounts) {
        BuildingDays(building, sample).hours(first_day, amounts);
        for (float& amount : amounts) amount *= static_cast<float>(content);
      }};
}

/// Of the year, that of the Monday before the run.
int first_day_of(const Context& context) {
  const double monday = context.calendar.origin - context.calendar.time_of_week();
  return static_cast<int>((monday - *midnight(date_of(monday).year, 1, 1)) / units::day);
}

/// The draws follow from the demand's own keys, and from this.
std::string key_of(Field demand, double more) { return fmt::format("{} {}", to_yaml(demand.node(), true), more); }

double stated_temperature(Field demand, Context& context) {
  const Field temperature = demand["temperature"];
  return temperature.given() ? read_signal(temperature, Dimension::temperature, range::water, context).highest()
                             : Requirement::usual_tap_temperature;
}

std::optional<DayShape> read_hours(Field hours) {
  if (!hours.given()) return std::nullopt;
  const std::vector<Field> items = hours.items();
  DayShape weights{};
  for (std::size_t i = 0; i < items.size(); ++i)
    weights.at(i % 24) = items[i].quantity(Dimension::number, range::not_negative);
  if (items.size() != 24 || *std::max_element(weights.begin(), weights.end()) <= 0)
    hours.fail("needs 24 weights that are not all zero", "give one for each hour, from midnight");
  return hours.findings().errors.empty() ? std::optional(weights) : std::nullopt;
}

/// Each day keeps its volume.
void reshape(DayShape& shape, const DayShape& weights) {
  const double factor =
      std::accumulate(shape.begin(), shape.end(), 0.0) / std::accumulate(weights.begin(), weights.end(), 0.0);
  std::transform(weights.begin(), weights.end(), shape.begin(), [=](double weight) { return weight * factor; });
}

/// The day of the year on which homes draw most; nothing if they have no seasons.
std::optional<int> read_season_peak(Field random) {
  const Field seasons = random["seasons"].about("The hemisphere, or none").or_default("north");
  const std::size_t choice = seasons.choice({"north", "south", "none"}).value_or(0);
  return choice == 2 ? std::nullopt : std::optional(Habits().season_peak + (choice == 1 ? 182 : 0));
}

std::string read_without(Field random) {
  const Field without = random["without"].about("A metered block to leave out of the pattern, for validation");
  std::vector<std::string> names;
  for (const MeteredBlock& block : metered_blocks()) names.emplace_back(block.name);
  return without.given() ? names.at(without.choice(names).value_or(0)) : "";
}

double read_occupants(Field random) {
  return random["occupants"].about("Of each flat").or_default("2").quantity(Dimension::number, {0.5, 20});
}

void check_volume(Field random, double daily_volume, const Context& context) {
  if (daily_volume * context.duration.value_or(units::year) / units::day > most_random_volume)
    random.fail("would draw more than the limit of 10 million m3 at random", "shorten the run, or use fewer flats");
}

RandomBuilding read_block(Field demand, const Households& households, Context& context) {
  const Field random = demand["random"];
  RandomBuilding block{.population = blocks_of_flats(households.flats * households.daily_volume, read_without(random)),
                       .kinds = dhwcalc_kinds,
                       .dwellings = std::ceil(households.flats),
                       .seed = households.seed,
                       .first_day = households.first_day};
  const double occupants = read_occupants(random);
  const double temperature = stated_temperature(demand, context);
  if (!std::isnan(occupants + temperature)) block.kinds = measured_kinds(occupants, temperature);
  const std::optional<int> peak = read_season_peak(random);
  if (!peak) block.population.season_doubt = 0;
  for (Habits& kind : block.population.kinds) {
    kind.season_peak = peak.value_or(0);
    if (!peak) kind.season = 0;
  }
  return block;
}

bool read_is_measured(Field random, const Context& context) {
  const Field pattern = random["pattern"].about("As metered buildings draw, or independent draws on one fixed day");
  if (!pattern.given() && context.format == 1) {
    random.warn(
        "has the pattern of format 1, whose days are too peaked and too alike for real buildings; write "
        "\"format: 2\" for that of metered ones, or \"pattern: czech-day\" to keep it");
  }
  return pattern.or_default(context.format == 1 ? "czech-day" : "measured").choice({"czech-day", "measured"}) == 1U;
}

Households read_occupancy(Field demand, const BuildingUse* use) {
  const Field field = demand["random"];
  const Field daily = field["daily_volume"].about("For each flat, bed, shower, child or m²");
  if (use == nullptr) {
    return {field["flats"].about("How many").or_default("1").quantity(Dimension::count, {1, 1e5}),
            daily.or_default("120 l").quantity(Dimension::volume, {0, 1e3}), csn_day_shape()};
  }
  Households all = use->households(
      field[use->unit].quantity(use->unit == "floor_area" ? Dimension::area : Dimension::count, {1, 1e6}));
  all.daily_volume = daily.or_default(all.daily_volume, Dimension::volume).quantity(Dimension::volume, {0, 1e3});
  (void)demand["temperature"].or_default("40 °C");
  return all;
}

AssumedDemand assumed_of(const Households& households, const BuildingUse* use, bool is_measured) {
  Finding size = Finding(amount(households.flats, Dimension::number, 6)) + (households.flats == 1 ? " flat" : " flats");
  if (use != nullptr) {
    size = use->unit == "floor_area"
               ? Finding(amount(households.flats, Dimension::area, 6))
               : Finding("{} {}", {amount(households.flats, Dimension::number, 6), std::string(use->unit)});
    size = Finding("the {} of {}", {std::string(use->name), size});
  }
  const std::string pattern = is_measured ? "measured" : "czech-day";
  const double volume = households.flats * households.daily_volume;
  return {.words = {"random draws (pattern {}) for {}, {} a day in all",
                    {pattern, size, amount(volume, Dimension::volume)}},
          .pattern = pattern,
          .building = use != nullptr ? std::string(use->name) : "residential",
          .size = households.flats,
          .daily_volume = volume,
          .varies_by_sample = is_measured};
}

void advise_on_length(Field like, const FittedRecord& fitted) {
  const Population& years = fitted.years;
  const RecordFit& fit = fitted.fit;
  if (!fit.shows_hours) like.warn("has rows too long to show the hours, which are taken from metered blocks of flats");
  if (fit.has_season) return;
  if (!fit.is_dated) like.warn("has no dates, so its season is not known, and its first day is taken for a Monday");
  constexpr double eight_in_ten = 1.28;
  const auto open = [&](double doubt) { return fixed_amount(100 * eight_in_ten * doubt, "%", 0); };
  const auto after = [&](double days) { return level_doubt(days, years.kinds.front().drift, fit.noise); };
  const double season = years.season_doubt * fit.season_seen;
  const double longer = 3.0 * static_cast<double>(fit.good_days);
  like.warn({"has {} good days, which leave the year's mean day open by ±{}; {}a year would leave ±{}",
             {counted(fit.good_days), open(std::hypot(years.level_doubt, season)),
              longer < 300 ? Finding("three times as many would leave about ±{}, and ",
                                     {open(std::hypot(after(longer), season))})
                           : Finding(),
              open(after(365))}});
}

Demand read_like(Field demand, Context& context) {
  const Field random = demand["random"];
  const Field like = random["like"];
  (void)like["gaps"].or_default("interpolate");
  // The record lends its habits, and has no place on the run's calendar.
  Context apart{.scenario = context.scenario, .cache = context.cache, .adds_hashes = context.adds_hashes};
  std::optional<PlacedSeries> placed = read_file_series(like, Wanted::demand, apart);
  const bool is_heat = placed && placed->series->measure == Measure::power;
  const Signal temperature =
      is_heat ? heat_temperature(demand["temperature"], context) : Signal(stated_temperature(demand, context));
  const double content = is_heat ? heat_content(temperature, context) : 1;
  read_scale_to(like, placed, content);
  const double occupants = read_occupants(random);
  const double flats = random["flats"].given() ? random["flats"].quantity(Dimension::count, {1, 1e5}) : 0;
  FitBasis basis{.without = read_without(random), .season_peak = read_season_peak(random)};
  const std::size_t seed = random["seed"].or_default("1").count(0, highest_seed);
  if (!placed || !random.findings().errors.empty()) return {};

  basis.volume_in_a_unit = placed->factor / content;
  basis.kinds = measured_kinds(occupants, temperature.highest());
  const FittedRecord fitted = fit_profile(*placed->series, basis);
  for (const std::string& line : days_left_out(fitted))
    random.findings().warnings.push_back(Finding(line).about(like.path()));
  if (fitted.years.kinds.empty()) {
    like["file"].reject(
        fitted.fit.good_days < RecordFit::least_days
            ? fmt::format("has {} whole days that can be used, which is too few to show a building's habits",
                          fitted.fit.good_days)
            : "draws nothing",
        "give a week or more");
    return {};
  }
  advise_on_length(like, fitted);
  const double volume = fitted.years.daily_volume();
  check_volume(random, volume, context);
  constexpr double large_household = 0.25;  // m³ a day
  const RandomBuilding building{.population = fitted.years,
                                .kinds = basis.kinds,
                                .dwellings = std::ceil(flats > 0 ? flats : volume / large_household),
                                .seed = seed,
                                .first_day = first_day_of(context)};
  Demand made = on_the_calendar(drawing_of(building, content), key_of(demand, volume), context);
  made.taps.front().is_heat = is_heat;
  if (is_heat) made.taps.front().temperature = temperature;
  made.assumed = {.words = {"random years like {} metered days of {}, {} a day over the year",
                            {counted(fitted.fit.good_days), printable(like["file"].file().filename().string()),
                             amount(volume, Dimension::volume, 3)}},
                  .pattern = "like",
                  .daily_volume = volume,
                  .varies_by_sample = true};
  return made;
}

}  // namespace

Demand read_random(Field demand, Context& context) {
  const Field field = demand["random"];
  if (field["like"].about("A metered record, whose level, hours and variation the draws take").given())
    return read_like(demand, context);
  const Field kind = field["building"].about("Its kind, if not flats");
  const std::size_t index = kind.given() ? kind.choice(building_names()).value_or(0) : 0;
  const BuildingUse* use = index > 0 ? &building_uses.at(index - 1) : nullptr;
  Households households = read_occupancy(demand, use);
  households.seed = field["seed"].or_default("1").count(0, highest_seed);
  households.first_day = first_day_of(context);
  const bool is_measured = read_is_measured(field, context);
  const std::optional<DayShape> hours = read_hours(field["hours"].about("24 weights, from midnight"));
  const Field weekend = field["weekend_hours"].about("The same for Saturdays and Sundays");
  const std::optional<DayShape> weekend_hours = weekend.given() ? read_hours(weekend) : hours;
  check_volume(field, households.flats * households.daily_volume, context);

  RandomBuilding building = day_by_day(households);
  if (is_measured) building = use != nullptr ? use->varying(households) : read_block(demand, households, context);
  if (!field.findings().errors.empty()) return {};
  // Hours that are stated are known.
  if (hours) building.population.peak_doubt = 0;
  for (Habits& habits : building.population.kinds) {
    if (hours) reshape(habits.weekday, *hours);
    if (weekend_hours) reshape(habits.weekend, *weekend_hours);
  }
  Drawing drawing = drawing_of(building);
  if (!is_measured && !weekend.given()) {
    std::vector<Step> steps;
    for (std::size_t i = 0; hours && i < hours->size(); ++i)
      steps.push_back({static_cast<double>(i) * units::hour, hours->at(i)});
    if (hours) households.day_shape = Signal(steps, units::day);
    drawing.whole = [households](std::uint64_t sample, double length) {
      return random_draws(households, length, sample);
    };
  }
  Demand made = on_the_calendar(drawing, key_of(demand, households.daily_volume), context);
  made.assumed = assumed_of(households, use, is_measured);
  return made;
}

Demand read_ds439_block(Field demand, Context& context) {
  const auto flats = static_cast<int>(
      demand["flats"].about("Of DS 439's standard flats, each at times of its own").count(1, ds439::most_flats));
  const std::size_t seed = demand["seed"].or_default("1").count(0, highest_seed);
  if (!demand.findings().errors.empty()) return {};
  const Drawing drawing{[=](std::uint64_t sample, double length) { return ds439::block(flats, seed, length, sample); },
                        [=](std::uint64_t sample) { return ds439::block(flats, seed, infinity, sample, units::day); }};
  Demand block = on_the_calendar(drawing, fmt::format("ds439 {} {}", flats, seed), context);
  block.taps.front().is_heat = true;
  block.taps.front().temperature = 45.0;
  block.assumed = {.words = fmt::format("DS 439's day in each of {} flats, at random times", flats),
                   .pattern = "ds439",
                   .building = "residential",
                   .size = static_cast<double>(flats)};
  return block;
}

}  // namespace thermocline
