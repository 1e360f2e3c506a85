#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "engine/base/errors.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/document/encoding.hpp"
#include "engine/input/series/column_names.hpp"
#include "engine/input/series/columns.hpp"
#include "engine/input/series/option_names.hpp"

namespace thermocline {
namespace {

/// Any currency, or its hundredth, for a unit of energy: `EUR/MWh`, `ct/kWh`. Prices are for each kWh.
std::optional<ValueColumn> price_in(std::string_view text) {
  const std::string name = replaced(lower_case(text), " per ", "/");
  const std::size_t slash = name.rfind('/');
  const std::optional<Unit> energy =
      slash == std::string::npos ? std::nullopt : parse_unit(name.substr(slash + 1), Dimension::energy);
  if (!energy) return std::nullopt;
  const std::string money(trimmed(name.substr(0, slash)));
  if (money.find_first_of(" _") != std::string::npos) return std::nullopt;
  const bool is_cent = is_one_of(money, " c ct cent cents eurocent ¢ p pence øre öre ore rp ");
  return ValueColumn{0,
                     Measure::price,
                     false,
                     false,
                     {(is_cent ? 0.01 : 1) * units::kilowatt_hour / energy->factor},
                     std::string(text)};
}

std::optional<ValueColumn> meaning_of(std::string_view text, Wanted wanted) {
  if (wanted == Wanted::price) return price_in(text);
  struct Reading {
    Dimension dimension;
    Measure measure;
    bool is_amount;
    Wanted serves;
  };
  static constexpr std::array<Reading, 5> readings{
      {{Dimension::flow, Measure::flow, false, Wanted::flow},
       {Dimension::volume, Measure::flow, true, Wanted::flow},
       {Dimension::power, Measure::power, false, Wanted::power},
       {Dimension::energy, Measure::power, true, Wanted::power},
       {Dimension::temperature, Measure::temperature, false, Wanted::temperature}}};
  // Meters in some countries count water in tons, which are no tons of refrigeration.
  if (wanted == Wanted::demand && lower_case(text).starts_with("ton")) return std::nullopt;
  for (const Reading& reading : readings) {
    if (wanted == Wanted::demand ? reading.serves == Wanted::temperature : reading.serves != wanted) continue;
    if (const auto unit = parse_unit(text, reading.dimension)) {
      return ValueColumn{
          0, unit->by_mass ? Measure::mass_flow : reading.measure, reading.is_amount, false, *unit, std::string(text)};
    }
  }
  if (wanted == Wanted::demand && (text == "%" || same_keyword(text, "share") || same_keyword(text, "percent"))) {
    return ValueColumn{
        0, Measure::flow, true, true, {same_keyword(text, "share") ? 1 : units::percent}, std::string(text)};
  }
  return std::nullopt;
}

std::optional<ValueColumn> meaning_in_header(const Column& column, Wanted wanted) {
  if (const std::string_view unit = unit_in_cell(column.example); !unit.empty()) return meaning_of(unit, wanted);
  for (const std::string& candidate : unit_candidates(column.name)) {
    auto meaning = meaning_of(candidate, wanted);
    // A bare "share" may be in per cent or not.
    if (meaning && !same_keyword(candidate, "share")) return meaning;
  }
  return std::nullopt;
}

/// Of a header such as `volume_m3 [l]`, what it says ahead of its last unit.
std::optional<ValueColumn> meaning_ahead(Column column, Wanted wanted) {
  const std::size_t last = column.name.ends_with(']') ? column.name.rfind(" [") : std::string::npos;
  if (last == std::string::npos) return std::nullopt;
  column.name.erase(last);
  // A name of one word, such as `W` or `L`, is seldom meant as a unit.
  return column.name.find_first_of(" _(") == std::string::npos ? std::nullopt : meaning_in_header(column, wanted);
}

std::size_t only_value_column(const std::vector<Column>& columns, const TimeColumns& time, const SeriesOptions& options,
                              const std::string& name) {
  const std::vector<std::size_t> numeric = columns_where(columns, [&](std::size_t i) {
    // A column that starts empty may fill up further down.
    return !time.uses(i) && !names_series(columns[i]) &&
           (columns[i].kind == CellKind::number ||
            (columns[i].kind == CellKind::missing && states_measure(columns[i])));
  });
  if (numeric.size() == 1) return numeric.front();
  if (const auto rest =
          columns_where(columns, [&](std::size_t i) { return !time.uses(i) && columns[i].kind != CellKind::text; });
      numeric.empty() && rest.size() == 1)
    return rest.front();
  // One column with a fitting unit settles it only if every other one states a unit too.
  const auto fitting = columns_where(columns, [&](std::size_t i) {
    if (std::find(numeric.begin(), numeric.end(), i) == numeric.end()) return false;
    std::vector<std::string> candidates = unit_candidates(columns[i].name);
    candidates.emplace_back(unit_in_cell(columns[i].example));
    return meaning_in_header(columns[i], options.wanted) || std::none_of(candidates.begin(), candidates.end(), is_unit);
  });
  if (fitting.size() == 1) return fitting.front();
  if (numeric.empty())
    throw InputError(name, 0, "no column of numbers was found", "check the file, or give its " + option("delimiter"));
  const bool may_be_days = numeric.size() >= 12 && !time.hour && columns[time.main].kind != CellKind::stamp &&
                           time.form != TimeColumns::Form::clock;
  throw InputError(
      name, 0, "several columns hold numbers",
      std::string(may_be_days ? "if they share out a day, head them with their times, as 00:00 and 00:30; otherwise "
                              : "") +
          "give " + option("column") + " as one of " + labels(columns, numeric));
}

/// A long table states the unit in each row.
std::optional<ValueColumn> meaning_in_unit_column(const std::vector<Column>& columns, std::size_t values, Wanted wanted,
                                                  const std::string& name) {
  const auto found =
      columns_where(columns, [&](std::size_t i) { return names_unit(columns[i]) && !columns[i].values.empty(); });
  const auto own = std::find(found.begin(), found.end(), values + 1);
  if (own == found.end() && found.size() != 1) return std::nullopt;
  const std::size_t index = own != found.end() ? *own : found.front();
  const std::vector<std::string>& units = columns[index].values;
  const auto converts = [&](const std::string& unit) {
    return unit_ratio(as_utf8(unit), as_utf8(units.front())).has_value();
  };
  if (units.size() > 1 && !std::all_of(units.begin(), units.end(), converts) &&
      std::any_of(units.begin(), units.end(), [](const std::string& unit) { return is_unit(as_utf8(unit)); }))
    throw InputError(name, 0, "the rows are in several units", where_hint(columns, index));
  std::optional<ValueColumn> meaning = meaning_of(as_utf8(units.front()), wanted);
  if (meaning) meaning->unit_column = index;
  return meaning;
}

void apply_daily_total(ValueColumn& value, const SeriesOptions& options, const std::string& name) {
  std::optional<ValueColumn> total;
  SplitQuantity quantity{};
  try {
    quantity = split_quantity(options.daily_total);
    total = meaning_of(quantity.unit, Wanted::demand);
  } catch (const BadValue&) {
    total.reset();
  }
  if (!total || !total->is_amount || total->is_share || !(quantity.number > 0)) {
    throw InputError(name, 0, "the values are shares, and their total is not known",
                     "give " + option("daily_total") + " as a volume or an energy, such as 200 l");
  }
  value.measure = total->measure;
  value.unit.factor *= quantity.number * total->unit.factor;
}

}  // namespace

bool is_unit(std::string_view text) {
  if (text.starts_with('[') && text.ends_with(']')) text = text.substr(1, text.size() - 2);
  return meaning_of(text, Wanted::demand) || meaning_of(text, Wanted::temperature) || parse_unit(text, Dimension::time);
}

std::optional<double> unit_ratio(std::string_view unit, std::string_view base) {
  const std::optional<ValueColumn> one = meaning_of(unit, Wanted::demand);
  const std::optional<ValueColumn> other = meaning_of(base, Wanted::demand);
  if (!one || !other || one->measure != other->measure || one->is_amount != other->is_amount ||
      one->is_share != other->is_share)
    return std::nullopt;
  return one->unit.factor / other->unit.factor;
}

bool states_measure(const Column& column) {
  return meaning_in_header(column, Wanted::demand) || meaning_in_header(column, Wanted::temperature);
}

ValueColumn choose_values(const std::vector<Column>& columns, const TimeColumns& time, const SeriesOptions& options,
                          const std::string& name, std::vector<std::string>& warnings) {
  std::size_t index = time.slots.first;
  if (time.slots.count == 0) {
    index = options.column.empty() ? only_value_column(columns, time, options, name)
                                   : find_column(columns, options.column, name);
  }
  std::optional<ValueColumn> stated = meaning_in_header(columns[index], options.wanted);
  if (const auto beside = meaning_in_unit_column(columns, index, options.wanted, name); !stated) stated = beside;
  std::optional<ValueColumn> value = options.unit.empty() ? stated : meaning_of(options.unit, options.wanted);
  if (!value) {
    static constexpr std::array<std::string_view, 5> examples{"l/min, m3/h, l, gal, kg, kW, kWh, % or share",
                                                              "l/min, m3/h, kg/s or l", "W, kW or kWh", "°C, °F or K",
                                                              "EUR/MWh or ct/kWh"};
    throw InputError(
        name, 0,
        options.unit.empty() ? "the column " + column_label(columns, index) + " does not state its unit"
                             : "the unit " + in_quotes(options.unit) + " does not fit here",
        fmt::format("give {}, such as {}", option("unit"), examples.at(static_cast<std::size_t>(options.wanted))));
  }
  for (const std::optional<ValueColumn>& said : {stated, meaning_ahead(columns[index], options.wanted)}) {
    if (!said || (said->unit.factor == value->unit.factor && said->unit.offset == value->unit.offset &&
                  said->is_amount == value->is_amount))
      continue;
    warnings.push_back(
        fmt::format("the header says {}, but the values are read as {}", said->unit_text, value->unit_text));
  }
  value->index = index;
  if (value->is_share) {
    apply_daily_total(*value, options, name);
  } else if (!options.daily_total.empty()) {
    throw InputError(name, 0, "\"daily_total\" is for a column of shares, and this one is in " + value->unit_text,
                     "use \"scale\" or \"scale_to\" to resize a profile");
  }
  return *value;
}

}  // namespace thermocline
