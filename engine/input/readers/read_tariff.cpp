#include <cmath>

#include "engine/input/readers/read_signal.hpp"

namespace thermocline {
namespace {

constexpr Range prices{-1e9, 1e9};
constexpr double month = units::year / 12;

double price_or_zero(Field field) { return field.given() ? field.quantity(Dimension::number, prices) : 0; }

void read_peak_charge(Field field, Tariff& tariff, Context& context) {
  (void)field["per_kW_month"].about("On each month's highest mean input");
  (void)field["per_kW_year"].about("On the year's");
  const std::string_view key = field.one_of({"per_kW_month", "per_kW_year"});
  if (key.empty()) return;
  const bool is_monthly = key == "per_kW_month";
  tariff.per_peak = price_or_zero(field[key]) / units::kilowatt / (is_monthly ? month : units::year);
  const double window = tariff.peak_over = field["peak_over"]
                                               .about("The time over which that mean is taken")
                                               .or_default("1 h")
                                               .quantity(Dimension::time, {units::minute, units::day});
  if (std::isnan(window)) return;
  context.clock_used = true;
  tariff.window_marks = Signal({{0, 0}, {window, 1}}, 2 * window).starting_at(time_of_day(context.calendar.origin));
  tariff.period_marks = is_monthly ? context.calendar.by_month({0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1})
                                   : Signal({{0, 0}, {units::year, 1}}, 2 * units::year);
}

void read_network_charges(Field field, const Source& source, Tariff& tariff) {
  const Field water = field["per_m3"].about("Of network water");
  const Field warm = field["return"].about("A charge on the network's mean return");
  for (const Field& charge : {water, warm}) {
    if (charge.given() && !source.uses_network())
      charge.fail("is for district heating, and this source takes no network water", "leave it out");
  }
  tariff.per_volume = price_or_zero(water);
  if (!warm.given()) return;
  tariff.return_limit = warm["above"].about("From which on it is due").quantity(Dimension::temperature, range::water);
  tariff.per_return =
      warm["per_kWh_K"].about("For each kWh of network heat, and each K").quantity(Dimension::number, prices) /
      units::kilowatt_hour;
  tariff.return_bonus = warm["bonus"].about("A cooler return earns at the same rate").or_default("false").flag();
}

}  // namespace

Tariff read_tariff(Field field, const Source& source, Context& context) {
  Tariff tariff;
  // Prices change nothing that a size must hold against.
  const double longest_period = context.scenario.longest_period;
  if (const Field price = field["per_kWh"].about("Of electricity, fuel or bought heat"); price.given())
    tariff.per_energy = read_signal(price, Dimension::number, prices, context).scaled(1 / units::kilowatt_hour);
  context.scenario.longest_period = longest_period;
  read_peak_charge(field, tariff, context);
  read_network_charges(field, source, tariff);
  tariff.per_time = price_or_zero(field["per_month"].about("A fixed charge")) / month;
  return tariff;
}

}  // namespace thermocline
