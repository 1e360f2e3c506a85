#include "engine/base/quantity.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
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

constexpr double foot = 0.3048;
constexpr double us_conductance = btu / hour * fahrenheit_per_kelvin;  // Btu/(h °F)
constexpr double us_u_value = us_conductance / (foot * foot);

constexpr auto spellings = std::to_array<Spelling>({
    {Dimension::share, " % percent ", {percent}},
    {Dimension::volume, " l lt ltr litre litres liter liters dm3 ", {litre}},
    {Dimension::volume, " m3 cbm ", {1}},
    {Dimension::volume, " ml ", {1e-6}},
    {Dimension::volume, " cl ", {1e-5}},
    {Dimension::volume, " dl ", {1e-4}},
    {Dimension::volume, " hl ", {0.1}},
    {Dimension::volume, " kl ", {1}},
    {Dimension::volume, " kgal ", {1e3 * us_gallon}},
    {Dimension::volume, " impgal ukgal ", {4.54609 * litre}},
    {Dimension::volume, " ccf ", {100 * foot * foot * foot}},
    {Dimension::volume, " gal gallon gallons usgal usgallon usgallons galus ", {us_gallon}},
    {Dimension::volume, " ft3 cuft ", {0.028316846592}},
    {Dimension::volume, " kg ", {1, 0, true}},
    {Dimension::length, " m metre metres meter meters ", {1}},
    {Dimension::length, " cm ", {0.01}},
    {Dimension::length, " mm ", {millimetre}},
    {Dimension::length, " in inch inches \" ″ ", {0.0254}},
    {Dimension::length, " ft ", {foot}},
    {Dimension::area, " m2 ", {1}},
    {Dimension::area, " ft2 sqft ", {0.09290304}},
    {Dimension::time, " ms msec millisecond milliseconds ", {1e-3}},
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
    {Dimension::power, " btuh ", {btu / hour}},
    {Dimension::power, " mbh kbtuh ", {1e3 * btu / hour}},
    {Dimension::power, " ton tons ", {12e3 * btu / hour}},
    {Dimension::energy, " j ", {1}},
    {Dimension::energy, " kj ", {1e3}},
    {Dimension::energy, " mj ", {1e6}},
    {Dimension::energy, " gj ", {1e9}},
    {Dimension::energy, " wh ", {hour}},
    {Dimension::energy, " kwh ", {kilowatt_hour}},
    {Dimension::energy, " mwh ", {1e3 * kilowatt_hour}},
    {Dimension::energy, " kcal ", {kilocalorie}},
    {Dimension::energy, " btu ", {btu}},
    {Dimension::energy, " kbtu ", {1e3 * btu}},
    {Dimension::energy, " therm therms ", {1e5 * btu}},
    {Dimension::energy, " mmbtu ", {1e6 * btu}},
    {Dimension::conductance, " w/k w/c ", {1}},
    {Dimension::conductance, " kw/k kw/c ", {kilowatt}},
    {Dimension::conductance, " kj/hk kj/hc ", {1e3 / hour}},
    {Dimension::conductance, " btu/hf btu/hrf btuh/f ", {us_conductance}},
    {Dimension::u_value, " w/m2k w/m2c ", {1}},
    {Dimension::u_value, " kcal/hm2k kcal/hm2c kcal/m2hk kcal/m2hc ", {kilocalorie / hour}},
    {Dimension::u_value, " btu/hft2f btu/hrft2f btu/ft2hf btu/ft2hrf btuh/ft2f ", {us_u_value}},
    {Dimension::u_value_slope, " w/m2k2 ", {1}},
    {Dimension::r_value, " m2k/w m2c/w km2/w ", {1}},
    {Dimension::r_value, " hft2f/btu hrft2f/btu ft2fh/btu ft2fhr/btu fft2h/btu ", {1 / us_u_value}},
    {Dimension::conductivity, " btu/hftf btu/hrftf ", {us_conductance / foot}},
    {Dimension::conductivity, " btuin/hft2f btuin/hrft2f ", {us_u_value * foot / 12}},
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
    {Dimension::thermal_mass, " btu/f ", {btu * fahrenheit_per_kelvin}},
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
      {{"kW", kilowatt}, "a power", "W, kW, MW, kWh/d, Btu/h, MBH, tons"},
      {{"kWh", kilowatt_hour}, "an energy", "Wh, kWh, MWh, kJ, MJ, Btu"},
      {{"W/K", 1}, "a conductance", "W/K, kW/K"},
      {{"W/(m2 K)", 1}, "a U-value", "W/(m2 K), kcal/(h m2 K), Btu/(h ft2 °F)"},
      {{"W/(m K)", 1}, "a conductivity", "W/(m K)"},
      {{"kg/m3", 1}, "a density", "kg/m3, kg/l"},
      {{"J/(kg K)", 1}, "a specific heat", "J/(kg K), kJ/(kg K)"},
      {{"kJ/K", 1e3}, "a heat capacity", "J/K, kJ/K, Wh/K"},
      {{"m2 K/W", 1}, "an R-value", "m2 K/W, h ft2 °F/Btu"},
      {{"deg", degree}, "an angle", "deg, °"},
      {{"W/(m2 K2)", 1}, "a second-order loss coefficient", "W/(m2 K2)"},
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
                 bare ? "write the number alone" : "convert it to one of " + std::string(describe(dimension).others));
}

/// `3/4`, `1 1/2` or `1-1/2`.
std::optional<double> fraction_of(std::string_view text) {
  const std::size_t slash = text.find('/');
  if (slash == std::string_view::npos) return std::nullopt;
  const std::size_t gap = text.find_last_of(" -", slash);
  const std::size_t first = gap == std::string_view::npos ? 0 : gap + 1;
  const std::optional<Number> whole = parse_number(gap == std::string_view::npos ? "0" : trimmed(text.substr(0, gap)));
  const std::optional<Number> above = parse_number(text.substr(first, slash - first));
  const std::optional<Number> below = parse_number(text.substr(slash + 1));
  if (!whole || !above || !below || !(above->value < below->value)) return std::nullopt;
  return whole->value + above->value / below->value;
}

/// Values that put their unit first: `DN25`, `R-16` and `RSI 2.8`.
std::optional<SplitQuantity> labelled_quantity(std::string_view text) {
  const std::size_t digit = text.find_first_of("0123456789");
  const std::optional<Number> number =
      digit == std::string_view::npos ? std::nullopt : parse_number(text.substr(digit));
  if (!number) return std::nullopt;
  std::string label = lower_case(text.substr(0, digit));
  std::erase_if(label, [](char c) { return c == ' ' || c == '-'; });
  if (label == "dn") return SplitQuantity{number->value, "mm"};
  if (label == "rsi") return SplitQuantity{number->value, "m2 K/W"};
  if (label != "r") return std::nullopt;
  // Australia and New Zealand write SI values in this way, and no tank has so little in US units.
  if (number->value < 5) {
    throw BadValue("may be in US units or in SI", fmt::format("write RSI {0}, or {0} h ft2 °F/Btu", number->value));
  }
  return SplitQuantity{number->value, "h ft2 °F/Btu"};
}

/// A thousandth of these is nothing that anybody states.
bool is_small_unit(std::string_view unit) {
  static constexpr auto small = std::to_array<std::pair<Dimension, double>>({{Dimension::volume, litre},
                                                                             {Dimension::flow, litre_per_hour},
                                                                             {Dimension::power, 1},
                                                                             {Dimension::energy, hour},
                                                                             {Dimension::length, millimetre}});
  return std::any_of(small.begin(), small.end(), [&](const auto& kind) {
    const std::optional<Unit> found = parse_unit(unit, kind.first);
    return found && found->to_si(1, 1000) <= 1.001 * kind.second;
  });
}

}  // namespace

std::optional<Unit> parse_unit(std::string_view text, Dimension dimension) {
  if (text == "mW" || text == "mWh" || text == "mJ") return std::nullopt;  // a thousandth, not a million
  const std::string name = normal_form(text);
  if (const auto unit = look_up(name, dimension)) return unit;
  if (dimension == Dimension::angle && name.empty() && !text.empty()) return Unit{degree};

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
  if (!text.empty() && is_letter(text.front())) {
    if (const std::optional<SplitQuantity> labelled = labelled_quantity(text)) return *labelled;
  }
  // The number ends at the last digit before the first letter, unless that letter starts an exponent.
  std::size_t end = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool exponent =
        i > 0 && i == end && to_lower(text[i]) == 'e' && i + 1 < text.size() && !is_letter(text[i + 1]);
    if (is_letter(text[i]) && !exponent) break;
    if (is_digit(text[i]) || (i > 0 && i == end && text[i] == '.')) end = i + 1;
  }
  const std::string_view digits = text.substr(0, end);
  const std::string_view unit = trimmed(text.substr(end));
  const std::optional<Number> number = parse_number(digits);
  if (const auto inches = number ? std::nullopt : fraction_of(digits); inches && parse_unit(unit, Dimension::length))
    return {*inches, unit};
  if (!number)
    throw BadValue(fmt::format("is {}, which is not a number", in_quotes(text)), "write the value in digits");
  const bool may_group = number->mark == DecimalMark::doubtful_point && is_small_unit(unit);
  if (number->mark == DecimalMark::doubtful_comma || (may_group && digits.ends_with('0'))) {
    throw BadValue(
        fmt::format("is ambiguous: the {} in {} may mark decimals or thousands", may_group ? "point" : "comma", digits),
        fmt::format("write {} or {}", number->value, std::round(1000 * number->value)));
  }
  return {number->value, unit, may_group};
}

double tidied(double value) { return parse_number(number_text(value, 13)).value_or(Number{value, {}}).value; }

double number_in_unit(std::string_view text, const std::string& unit, bool is_difference) {
  const SplitQuantity quantity = split_quantity(text);
  if (quantity.unit == unit) return quantity.number;
  for (int i = 0; i <= static_cast<int>(last_dimension); ++i) {
    const auto from = parse_unit(quantity.unit, static_cast<Dimension>(i));
    const auto to = parse_unit(unit, static_cast<Dimension>(i));
    if (!from || !to || from->by_mass != to->by_mass) continue;
    return tidied((from->factor * quantity.number + (is_difference ? 0 : from->offset - to->offset)) / to->factor);
  }
  throw BadValue(quantity.unit.empty() ? "needs a unit" : "has a unit that does not match the first value's",
                 unit.empty() ? "write all the values alike" : "write it in " + unit);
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
