#include "engine/series/columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "engine/errors.hpp"
#include "engine/text/encoding.hpp"
#include "engine/text/numbers.hpp"
#include "engine/text/strings.hpp"

namespace thermocline {
namespace {

using Form = TimeColumns::Form;
constexpr auto npos = std::string::npos;

/// The parts of a header that may be its unit, the likeliest first: `[kW]`, `(l/min)`, `_l_per_min`, `, m3`.
std::vector<std::string> unit_candidates(const std::string& header) {
  const std::string name(trimmed(header));
  std::vector<std::string> candidates;
  for (std::size_t end = name.size(); end > 0 && (end = name.find_last_of("])", end - 1)) != npos;) {
    const std::size_t start = name.rfind(name[end] == ']' ? '[' : '(', end);
    if (start != npos) candidates.push_back(name.substr(start + 1, end - start - 1));
  }
  if (!candidates.empty()) return candidates;
  // Longer endings come first, so that `l_per_min` is not taken for `min`, nor `flow_l_h` for `h`.
  candidates.push_back(name);
  for (std::size_t at = 0; (at = name.find_first_of(" _,/", at)) != npos;) {
    const std::string ending(trimmed(name.substr(++at)));
    candidates.push_back(ending);
    if (std::count(ending.begin(), ending.end(), '_') == 1) candidates.push_back(replaced(ending, "_", "/"));
  }
  return candidates;
}

/// Lower case, without spaces or underscores, and if asked without the unit in brackets.
std::string plain_name(std::string_view name, bool without_unit = false) {
  std::string plain = replaced(lower_case(name), "\u00a0", "");
  if (without_unit) plain.erase(std::min(plain.find_first_of("[("), plain.size()));
  std::erase_if(plain, [](char c) { return c == ' ' || c == '_'; });
  // The capitals of Latin-1, which is as far as the letter case of a header usually matters.
  for (std::size_t i = 1; i < plain.size(); ++i) {
    const auto code = static_cast<unsigned char>(plain[i]);
    if (plain[i - 1] == '\xC3' && code >= 0x80 && code <= 0x9E) plain[i] = static_cast<char>(code + 0x20);
  }
  return plain;
}

bool is_one_of(const std::string& word, std::string_view spaced_words) {
  return !word.empty() && spaced_words.find(" " + word + " ") != npos;
}

bool names_hours(const Column& column) {
  return is_one_of(plain_name(column.name, true),
                   " hour hours hr h hourofday hourending stunde timme uur heure hodina ora ");
}

std::string labels(const std::vector<Column>& columns, const std::vector<std::size_t>& indices) {
  constexpr std::size_t most_listed = 40;
  std::vector<std::string> names;
  for (std::size_t i = 0; i < std::min(indices.size(), most_listed); ++i)
    names.push_back(column_label(columns, indices[i]));
  return join(names);
}

template <class Test>
std::vector<std::size_t> columns_where(const std::vector<Column>& columns, Test test) {
  std::vector<std::size_t> found;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (test(i)) found.push_back(i);
  }
  return found;
}

std::size_t find_column(const std::vector<Column>& columns, const std::string& wanted, const std::string& name) {
  std::vector<std::size_t> found = columns_where(columns, [&](std::size_t i) { return columns[i].name == wanted; });
  for (const bool without_unit : {false, true}) {
    if (!found.empty()) break;
    found = columns_where(
        columns, [&](std::size_t i) { return plain_name(columns[i].name, without_unit) == plain_name(wanted); });
  }
  if (found.size() == 1) return found.front();
  if (!found.empty()) {
    throw InputError(name, 0, "several columns are named " + in_quotes(wanted),
                     fmt::format("give the column's number instead, such as {} or {}", found[0] + 1, found[1] + 1));
  }
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (wanted == std::to_string(i + 1)) return i;
  }
  throw InputError(name, 0, "there is no column " + in_quotes(wanted),
                   "the columns are " + labels(columns, columns_where(columns, [](std::size_t) { return true; })) +
                       "; if their letters look wrong, give the file's \"encoding\"");
}

std::optional<double> time_factor(const Column& column) {
  for (const std::string& candidate : unit_candidates(column.name)) {
    if (parse_unit(candidate, Dimension::flow) || parse_unit(candidate, Dimension::power)) break;
    if (const auto unit = parse_unit(candidate, Dimension::time)) return unit->factor;
  }
  return std::nullopt;
}

bool names_time(const Column& column) {
  const std::string plain = plain_name(column.name, true);
  return plain.starts_with("time") || plain.starts_with("elapsed") || plain.starts_with("unix") ||
         plain.starts_with("date") || names_hours(column) ||
         is_one_of(plain, " t ts th tmin s sec seconds min minute minutes epoch zeit tid tijd ");
}

TimeColumns elapsed_time(const Column& column, std::size_t index, const SeriesOptions& options,
                         const std::string& name) {
  const double example = parse_number(column.example).value_or(Number{}).value;
  const bool like_unix = example > 5e8 && example < 4.2e9;
  std::optional<double> factor = time_factor(column);
  if (!options.time_unit.empty()) {
    const auto unit = parse_unit(options.time_unit, Dimension::time);
    if (!unit) throw InputError(name, 0, in_quotes(options.time_unit) + " is no unit of time", "give s, min, h or d");
    factor = unit->factor;
  }
  if (like_unix && factor.value_or(1) == 1) return {Form::unix_seconds, index};
  if (factor) return {.form = Form::elapsed, .main = index, .factor = *factor};
  throw InputError(name, 0,
                   fmt::format("the time column {} holds numbers such as {}, and no unit", column_label({column}, 0),
                               in_quotes(column.example)),
                   "give \"time_unit\" (s, min, h or d), or \"time: none\" with a \"step\"");
}

TimeColumns time_from(const std::vector<Column>& columns, std::size_t index, const SeriesOptions& options,
                      const std::string& name) {
  const Column& column = columns[index];
  if (column.kind == CellKind::number) return elapsed_time(column, index, options, name);
  if (column.kind == CellKind::clock) return {Form::clock, index};
  if (column.kind != CellKind::stamp && column.kind != CellKind::date) {
    throw InputError(name, 0, "the column " + column_label(columns, index) + " holds no times that can be read",
                     "write them as 2024-02-01 06:30, or give \"time: none\" with a \"step\"");
  }
  TimeColumns time{Form::stamps, index};
  // A workbook's dates all come with a clock, at midnight if they have none.
  const bool lacks_clock = column.kind == CellKind::date || column.example.ends_with("T00:00:00");
  const auto hours = columns_where(columns, [&](std::size_t i) {
    return columns[i].kind == CellKind::clock || (columns[i].kind == CellKind::number && names_hours(columns[i]));
  });
  if (lacks_clock && !hours.empty()) time.hour = hours.front();
  return time;
}

std::optional<ValueColumn> meaning_of(std::string_view text, Wanted wanted) {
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

std::size_t only_value_column(const std::vector<Column>& columns, const TimeColumns& time, const SeriesOptions& options,
                              const std::string& name) {
  const std::vector<std::size_t> numeric = columns_where(columns, [&](std::size_t i) {
    const bool is_time = time.form != Form::none && (i == time.main || i == time.hour);
    return !is_time &&
           (columns[i].kind == CellKind::number || (columns[i].kind == CellKind::missing && !columns[i].name.empty()));
  });
  if (numeric.size() == 1) return numeric.front();
  // One column with a fitting unit settles it only if every other one states a unit too.
  const auto fitting = columns_where(columns, [&](std::size_t i) {
    if (std::find(numeric.begin(), numeric.end(), i) == numeric.end()) return false;
    std::vector<std::string> candidates = unit_candidates(columns[i].name);
    candidates.emplace_back(unit_in_cell(columns[i].example));
    return meaning_in_header(columns[i], options.wanted) || std::none_of(candidates.begin(), candidates.end(), is_unit);
  });
  if (fitting.size() == 1) return fitting.front();
  if (numeric.empty())
    throw InputError(name, 0, "no column of numbers was found", "check the file, or give its \"delimiter\"");
  throw InputError(name, 0, "several columns hold numbers", "give \"column\" as one of " + labels(columns, numeric));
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
                     "give \"daily_total\" as a volume or an energy, such as 200 l");
  }
  value.measure = total->measure;
  value.unit.factor *= quantity.number * total->unit.factor;
}

}  // namespace

bool is_unit(std::string_view text) {
  if (text.starts_with('[') && text.ends_with(']')) text = text.substr(1, text.size() - 2);
  return meaning_of(text, Wanted::demand) || meaning_of(text, Wanted::temperature) || parse_unit(text, Dimension::time);
}

std::string column_label(const std::vector<Column>& columns, std::size_t index) {
  return columns[index].name.empty() ? std::to_string(index + 1) : in_quotes(columns[index].name);
}

TimeColumns choose_time(const std::vector<Column>& columns, const SeriesOptions& options, const std::string& name) {
  if (options.time.size() == 1 && same_keyword(options.time[0], "none")) return {};
  if (!options.time.empty()) {
    std::vector<std::string> names = options.time;
    const auto has_that_name = [&](const Column& column) { return plain_name(column.name) == plain_name(names[0]); };
    if (const std::size_t sign = names[0].find_first_of("+,");
        names.size() == 1 && sign != npos && std::none_of(columns.begin(), columns.end(), has_that_name)) {
      names = split(names[0], names[0][sign]);
    }
    if (names.size() > 2)
      throw InputError(name, 0, "time is in one column, or in two", "name the date's, then the hour's");
    TimeColumns time = time_from(columns, find_column(columns, names[0], name), options, name);
    if (names.size() == 2) time.hour = find_column(columns, names[1], name);
    if (time.hour && time.form != Form::stamps)
      throw InputError(name, 0, "the first of two time columns must hold dates", "swap them");
    return time;
  }

  for (const CellKind kind : {CellKind::stamp, CellKind::date, CellKind::clock}) {
    const auto found = columns_where(columns, [&](std::size_t i) { return columns[i].kind == kind; });
    if (!found.empty()) return time_from(columns, found.front(), options, name);
  }
  const auto named = columns_where(columns, [&](std::size_t i) {
    return columns.size() > 1 && names_time(columns[i]) && columns[i].name != options.column &&
           !meaning_in_header(columns[i], Wanted::demand) && !meaning_in_header(columns[i], Wanted::temperature);
  });
  if (named.empty()) return {};
  // Numbers without a unit are only a count of rows, if the step is stated.
  const Column& column = columns[named.front()];
  if (options.step && column.kind == CellKind::number && !time_factor(column) && options.time_unit.empty()) return {};
  return time_from(columns, named.front(), options, name);
}

ValueColumn choose_values(const std::vector<Column>& columns, const TimeColumns& time, const SeriesOptions& options,
                          const std::string& name, std::vector<std::string>& warnings) {
  const std::size_t index = options.column.empty() ? only_value_column(columns, time, options, name)
                                                   : find_column(columns, options.column, name);
  const std::optional<ValueColumn> stated = meaning_in_header(columns[index], options.wanted);
  std::optional<ValueColumn> value = options.unit.empty() ? stated : meaning_of(options.unit, options.wanted);
  if (!value) {
    static constexpr std::array<std::string_view, 4> examples{"l/min, m3/h, l, gal, kg, kW, kWh, % or share",
                                                              "l/min, m3/h, kg/s or l", "W, kW or kWh", "°C, °F or K"};
    throw InputError(name, 0,
                     options.unit.empty() ? "the column " + column_label(columns, index) + " does not state its unit"
                                          : "the unit " + in_quotes(options.unit) + " does not fit here",
                     fmt::format("give \"unit\", such as {}", examples.at(static_cast<std::size_t>(options.wanted))));
  }
  if (stated && (stated->unit.factor != value->unit.factor || stated->unit.offset != value->unit.offset)) {
    warnings.push_back(
        fmt::format("the header says {}, but the values are read as {}", stated->unit_text, value->unit_text));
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
