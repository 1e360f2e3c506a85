#include "tools/shown_units.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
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

/// Reads a number off the front.
std::optional<double> take_number(std::string_view& text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || is_letter(text.front())) return std::nullopt;
  text.remove_prefix(static_cast<std::size_t>(end - text.data()));
  return value;
}

/// Converts `60 °C`, or `25 to 50 °C`, if the text starts with such, and takes it off the front.
std::optional<std::string> take_figure(std::string_view& text) {
  std::string_view rest = text;
  const std::optional<double> first = take_number(rest);
  if (!first) return std::nullopt;
  const std::string_view link = rest.starts_with(" to ") ? " to " : (rest.starts_with(" and ") ? " and " : "");
  rest.remove_prefix(link.size());
  const std::optional<double> second = link.empty() ? first : take_number(rest);
  if (!second || !rest.starts_with(' ')) return std::nullopt;
  rest.remove_prefix(1);
  const std::string_view symbol = rest.substr(0, rest.find_first_of(" ,.;:)"));
  const Conversion change = conversion(symbol);
  if (change.to == symbol) return std::nullopt;
  text = rest.substr(symbol.size());
  return (link.empty() ? "" : number_text(change(*first)) + std::string(link)) + amount(*second, symbol);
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

std::string prose(std::string_view text) {
  std::string result;
  bool is_quoted = false;
  while (!text.empty()) {
    const bool starts_word = result.empty() || result.back() == ' ' || result.back() == '(';
    if (const auto figure = uses_us_units && starts_word && !is_quoted ? take_figure(text) : std::nullopt) {
      result += *figure;
      continue;
    }
    is_quoted = is_quoted != (text.front() == '"');
    result += text.front();
    text.remove_prefix(1);
  }
  return result;
}

}  // namespace thermocline::shown
