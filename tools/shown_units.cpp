#include "tools/shown_units.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"

namespace thermocline::shown {
namespace {

thread_local bool uses_us_units = false;

/// The factors are the reader's, so that what is shown can be typed back in.
Conversion between(std::string_view from, std::string_view to, Dimension dimension) {
  const Unit source = parse_unit(from, dimension).value();
  const Unit target = parse_unit(to, dimension).value();
  return {from, to, source.factor / target.factor, (source.offset - target.offset) / target.factor};
}

const std::vector<Conversion>& us_conversions() {
  using enum Dimension;
  static const std::vector<Conversion> all{
      between("l", "gal", volume),
      between("m", "in", length),
      between("mm", "in", length),
      between("m2", "ft²", area),
      between("m²", "ft²", area),
      between("°C", "°F", temperature),
      between("K", "°F", temperature_difference),
      between("l/h", "gal/min", flow),
      between("l/min", "gal/min", flow),
      between("kW", "kBtu/h", power),
      between("W", "Btu/h", power),
      between("kWh", "kBtu", energy),
      between("W/K", "Btu/(h °F)", conductance),
      between("W/(m2 K)", "Btu/(h ft² °F)", u_value),
      {"kWh/m²", "kBtu/ft²", between("kWh", "kBtu", energy).factor / between("m2", "ft2", area).factor}};
  return all;
}

std::string with_unit(const std::string& number, std::string_view symbol) {
  return symbol.empty() ? number : number + " " + std::string(symbol);
}

}  // namespace

void use_us_units(bool is_us) { uses_us_units = is_us; }

std::span<const Conversion> conversions() {
  return uses_us_units ? std::span(us_conversions()) : std::span<const Conversion>();
}

Conversion conversion(std::string_view symbol) {
  const std::span<const Conversion> all = conversions();
  const auto found = std::find_if(all.begin(), all.end(), [&](const Conversion& each) { return each.from == symbol; });
  return found != all.end() ? *found : Conversion{symbol, symbol};
}

Conversion conversion(Dimension dimension) {
  const ShownUnit unit = shown_unit(dimension);
  Conversion change = conversion(unit.symbol);
  change.factor /= unit.factor;
  return change;
}

std::string quantity(double value, Dimension dimension, int digits) {
  const ShownUnit unit = shown_unit(dimension);
  return amount(value / unit.factor, unit.symbol, digits);
}

std::string amount(double value, std::string_view symbol, int digits) {
  const Conversion change = conversion(symbol);
  // A size that is round in its own unit is not so in another, where further digits would mean nothing.
  return with_unit(number_text(change(value), change.to == symbol ? digits : std::min(digits, 4)), change.to);
}

std::string fixed(double value, std::string_view symbol, int decimals) {
  const Conversion change = conversion(symbol);
  return with_unit(fmt::format("{:.{}f}", change(value), decimals), change.to);
}

Amount in_chosen_units(const Amount& given) {
  const Conversion change = conversion(given.unit);
  if (change.to == given.unit) return given;
  return {change(given.number), std::string(change.to), number_text(change(given.number)), given.shows_unit};
}

}  // namespace thermocline::shown
