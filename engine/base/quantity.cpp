#include "engine/base/quantity.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "engine/base/calendar.hpp"
#include "engine/base/numbers.hpp"
#include "engine/base/strings.hpp"

namespace thermocline {
namespace {

using namespace units;

struct Spelling {
  Dimension dimension;
  std::string_view names;  ///< in normal form, each between spaces
  Unit unit;
};

constexpr double btu = 1055.05585262;

constexpr auto spellings = std::to_array<Spelling>({
    {Dimension::share, " % percent ", {percent}},
    {Dimension::volume, " l lt ltr litre litres liter liters dm3 ", {litre}},
    {Dimension::volume, " m3 cbm ", {1}},
    {Dimension::volume, " ml ", {1e-6}},
    {Dimension::volume, " gal gallon gallons usgal usgallon usgallons galus ", {us_gallon}},
    {Dimension::volume, " ft3 ", {0.028316846592}},
    {Dimension::volume, " kg ", {1, 0, true}},
    {Dimension::length, " m metre metres meter meters ", {1}},
    {Dimension::length, " cm ", {0.01}},
    {Dimension::length, " mm ", {millimetre}},
    {Dimension::length, " in inch inches ", {0.0254}},
    {Dimension::length, " ft ", {0.3048}},
    {Dimension::area, " m2 ", {1}},
    {Dimension::area, " ft2 ", {0.09290304}},
    {Dimension::time, " s sec secs second seconds ", {1}},
    {Dimension::time, " min mins minute minutes ", {minute}},
    {Dimension::time, " h hr hrs hour hours ", {hour}},
    {Dimension::time, " d day days 24h ", {day}},
    {Dimension::time, " wk week weeks ", {week}},
    {Dimension::time, " a y yr year years ", {year}},
    {Dimension::temperature, " c celsius ", {1}},
    {Dimension::temperature, " k kelvin ", {1, -zero_celsius}},
    {Dimension::temperature, " f fahrenheit ", {5.0 / 9, -160.0 / 9}},
    {Dimension::temperature_difference, " k kelvin c ", {1}},
    {Dimension::temperature_difference, " f ", {5.0 / 9}},
    {Dimension::flow, " gpm usgpm ", {us_gallon / minute}},
    {Dimension::flow, " gph ", {us_gallon / hour}},
    {Dimension::flow, " lpm ", {litre_per_minute}},
    {Dimension::flow, " lph ", {litre_per_hour}},
    {Dimension::flow, " lps ", {litre}},
    {Dimension::power, " w watt watts ", {1}},
    {Dimension::power, " kw ", {kilowatt}},
    {Dimension::power, " mw ", {1e6}},
    {Dimension::energy, " j ", {1}},
    {Dimension::energy, " kj ", {1e3}},
    {Dimension::energy, " mj ", {1e6}},
    {Dimension::energy, " gj ", {1e9}},
    {Dimension::energy, " wh ", {hour}},
    {Dimension::energy, " kwh ", {kilowatt_hour}},
    {Dimension::energy, " mwh ", {1e3 * kilowatt_hour}},
    {Dimension::energy, " kcal ", {kilocalorie}},
    {Dimension::energy, " btu ", {btu}},
    {Dimension::conductance, " w/k w/c ", {1}},
    {Dimension::conductance, " kw/k kw/c ", {kilowatt}},
    {Dimension::conductance, " kj/hk kj/hc ", {1e3 / hour}},
    {Dimension::conductance, " btu/hf ", {btu / hour * 1.8}},
    {Dimension::u_value, " w/m2k w/m2c ", {1}},
    {Dimension::u_value, " kcal/hm2k kcal/hm2c kcal/m2hk kcal/m2hc ", {kilocalorie / hour}},
    {Dimension::conductivity, " w/mk w/mc w/km ", {1}},
    {Dimension::density, " kg/m3 g/l ", {1}},
    {Dimension::density, " kg/l kg/dm3 g/cm3 ", {1e3}},
    {Dimension::specific_heat, " j/kgk j/kgc ", {1}},
    {Dimension::specific_heat, " kj/kgk kj/kgc ", {1e3}},
    {Dimension::specific_heat, " wh/kgk wh/kgc ", {hour}},
    {Dimension::specific_heat, " kcal/kgk kcal/kgc ", {kilocalorie}},
    {Dimension::thermal_mass, " j/k j/c ", {1}},
    {Dimension::thermal_mass, " kj/k kj/c ", {1e3}},
    {Dimension::thermal_mass, " wh/k wh/c ", {hour}},
    {Dimension::thermal_mass, " btu/f ", {btu * 1.8}},
});

struct Description {
  ShownUnit shown;
  std::string_view noun;
  std::string_view others;
};

const Description& describe(Dimension dimension) {
  static constexpr auto descriptions = std::to_array<Description>({
      {{"", 1}, "a plain number", ""},
      {{"", 1}, "a whole number", ""},
      {{"%", percent}, "a share", "%"},
      {{"l", litre}, "a volume", "l, m3, gal"},
      {{"m", 1}, "a length", "m, cm, mm, in, ft"},
      {{"m2", 1}, "an area", "m2, ft2"},
      {{"s", 1}, "a time", "s, min, h, d, years"},
      {{"°C", 1}, "a temperature", "°C, °F, K"},
      {{"K", 1}, "a temperature difference", "K, °F"},
      {{"l/h", litre_per_hour}, "a flow", "l/s, l/min, l/h, m3/h, gal/min, kg/s"},
      {{"kW", kilowatt}, "a power", "W, kW, MW, kWh/d, Btu/h"},
      {{"kWh", kilowatt_hour}, "an energy", "Wh, kWh, MWh, kJ, MJ"},
      {{"W/K", 1}, "a conductance", "W/K, kW/K"},
      {{"W/(m2 K)", 1}, "a U-value", "W/(m2 K), kcal/(h m2 K)"},
      {{"W/(m K)", 1}, "a conductivity", "W/(m K)"},
      {{"kg/m3", 1}, "a density", "kg/m3, kg/l"},
      {{"J/(kg K)", 1}, "a specific heat", "J/(kg K), kJ/(kg K)"},
      {{"kJ/K", 1e3}, "a heat capacity", "J/K, kJ/K, Wh/K"},
  });
  return descriptions.at(static_cast<std::size_t>(dimension));
}

/// Lower case, without spaces, brackets, degree signs or multiplication signs, and with one slash at most.
std::string normal_form(std::string_view text) {
  std::string name = lower_case(text);
  if (name.size() > 1) {
    static constexpr auto swaps = std::to_array<std::pair<std::string_view, std::string_view>>({{"°", ""},
                                                                                                {"º", ""},
                                                                                                {"˚", ""},
                                                                                                {"⁰", ""},
                                                                                                {"℃", "c"},
                                                                                                {"℉", "f"},
                                                                                                {"²", "2"},
                                                                                                {"³", "3"},
                                                                                                {"·", ""},
                                                                                                {"⋅", ""},
                                                                                                {"ℓ", "l"},
                                                                                                {"\u00a0", ""},
                                                                                                {"\u202f", ""},
                                                                                                {"\u2009", ""},
                                                                                                {" per ", "/"},
                                                                                                {"_per_", "/"},
                                                                                                {"degrees", ""},
                                                                                                {"degree", ""},
                                                                                                {"deg", ""}});
    for (const auto& [from, to] : swaps) name = replaced(std::move(name), from, to);
  }
  bool divided = false;
  std::erase_if(name, [&](char c) {
    return c == '/' ? std::exchange(divided, true) : std::string_view(" ()*^._").find(c) != std::string_view::npos;
  });
  return name == "oc" || name == "of" ? name.substr(1) : name;
}

std::optional<Unit> look_up(const std::string& name, Dimension dimension) {
  const std::string word = " " + name + " ";
  for (const Spelling& spelling : spellings) {
    if (spelling.dimension == dimension && spelling.names.find(word) != std::string_view::npos) return spelling.unit;
  }
  return std::nullopt;
}

std::string_view without_typographic_quotes(std::string_view text) {
  for (const std::string_view quote : {"“", "”", "„", "‘", "’"}) {
    if (text.starts_with(quote)) text.remove_prefix(quote.size());
    if (text.ends_with(quote)) text.remove_suffix(quote.size());
  }
  return text;
}

std::string with_units(double number, Dimension dimension) {
  const Description& description = describe(dimension);
  return fmt::format("write, for example, \"{} {}\"; the units are {}", number_text(number, 12),
                     dimension == Dimension::time ? "min" : description.shown.symbol, description.others);
}

/// `1 h 30 min`: the place where the second term starts, if there is one.
std::size_t next_term(std::string_view unit) {
  const auto* digit = std::find_if(unit.begin(), unit.end(), is_digit);
  return digit == unit.begin() || digit == unit.end() ? std::string_view::npos
                                                      : static_cast<std::size_t>(digit - unit.begin());
}

double converted(SplitQuantity quantity, Dimension dimension, double density) {
  const bool bare = dimension == Dimension::number || dimension == Dimension::count;
  if (quantity.unit.empty()) {
    if (bare || (dimension == Dimension::share && quantity.number <= 1)) return quantity.number;
    throw BadValue("needs a unit", with_units(quantity.number, dimension));
  }
  if (const auto unit = parse_unit(quantity.unit, dimension == Dimension::number ? Dimension::share : dimension)) {
    return unit->to_si(quantity.number, density);
  }
  throw BadValue(fmt::format("is {}, which {} is no unit for", describe(dimension).noun, in_quotes(quantity.unit)),
                 bare ? "write the number alone" : with_units(quantity.number, dimension));
}

}  // namespace

std::optional<Unit> parse_unit(std::string_view text, Dimension dimension) {
  if (text == "mW" || text == "mWh" || text == "mJ") return std::nullopt;  // a thousandth, not a million
  const std::string name = normal_form(text);
  if (const auto unit = look_up(name, dimension)) return unit;

  const std::size_t slash = name.find('/');
  if (slash == std::string::npos || (dimension != Dimension::flow && dimension != Dimension::power))
    return std::nullopt;
  auto amount = look_up(name.substr(0, slash), dimension == Dimension::flow ? Dimension::volume : Dimension::energy);
  const auto time = look_up(name.substr(slash + 1), Dimension::time);
  if (!amount || !time) return std::nullopt;
  amount->factor /= time->factor;
  return amount;
}

ShownUnit shown_unit(Dimension dimension) { return describe(dimension).shown; }

std::string quantity_text(double value, Dimension dimension, int digits) {
  const ShownUnit unit = shown_unit(dimension);
  return number_text(value / unit.factor, digits) + (unit.symbol.empty() ? "" : " ") + std::string(unit.symbol);
}

SplitQuantity split_quantity(std::string_view text) {
  text = trimmed(without_typographic_quotes(trimmed(text)));
  // The number ends at the last digit before the first letter, unless that letter starts an exponent.
  std::size_t end = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool exponent =
        i > 0 && i == end && to_lower(text[i]) == 'e' && i + 1 < text.size() && !is_letter(text[i + 1]);
    if (is_letter(text[i]) && !exponent) break;
    if (is_digit(text[i]) || (i > 0 && i == end && text[i] == '.')) end = i + 1;
  }
  const std::string_view digits = text.substr(0, end);
  const std::optional<Number> number = parse_number(digits);
  if (!number)
    throw BadValue(fmt::format("is {}, which is not a number", in_quotes(text)), "write the value in digits");
  if (number->mark == DecimalMark::doubtful_comma) {
    throw BadValue(
        fmt::format("is ambiguous: the comma in {} may mark decimals or thousands", digits),
        fmt::format("write {} or {}", replaced(std::string(digits), ",", "."), replaced(std::string(digits), ",", "")));
  }
  return {number->value, trimmed(text.substr(end))};
}

double parse_quantity(std::string_view text, Dimension dimension, double density) {
  if (dimension != Dimension::time) return converted(split_quantity(text), dimension, density);

  text = trimmed(without_typographic_quotes(trimmed(text)));
  if (text.find(':') != std::string_view::npos) {
    if (const std::optional<double> clock = parse_clock(text)) return *clock;
    throw BadValue(fmt::format("is {}, which is no time of day", in_quotes(text)), "write, for example, \"06:30\"");
  }
  for (double sum = 0;;) {
    const SplitQuantity term = split_quantity(text);
    const std::size_t next = next_term(term.unit);
    sum += converted({term.number, trimmed(term.unit.substr(0, next))}, dimension, density);
    if (next == std::string_view::npos) return sum;
    text = term.unit.substr(next);
  }
}

}  // namespace thermocline
