#include <charconv>

#include "engine/base/strings.hpp"
#include "engine/input/readers/read_signal.hpp"

namespace thermocline {
namespace {

std::string optional_text(Field field) { return field.given() ? field.text() : std::string(); }

std::optional<bool> optional_choice(Field field, const std::string& no, const std::string& yes) {
  return field.given() ? std::optional(field.choice({no, yes}) == 1U) : std::nullopt;
}

char read_delimiter(Field field) {
  constexpr std::string_view signs = ",;\t |";
  const std::string& text = field.node().text;
  if (!field.given()) return 0;
  if (text.size() == 1 && signs.find(text[0]) != std::string_view::npos) return text[0];
  return signs[field.choice({"comma", "semicolon", "tab", "space", "bar"}).value_or(0)];
}

void read_lines(Field field, SeriesOptions& options) {
  if (!field.given()) return;
  const std::vector<std::string> ends = split(field.text(), '-');
  const auto read = [](std::string_view text, std::size_t& line) {
    text = trimmed(text);
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), line);
    return text.empty() || (error == std::errc() && end == text.data() + text.size() && line > 0);
  };
  if (ends.size() != 2 || !read(ends[0], options.first_line) || !read(ends[1], options.last_line) ||
      (options.last_line > 0 && options.last_line < options.first_line))
    field.reject("is no range of lines", "write, for example, 20-8780, or 20- for all from there on");
}

}  // namespace

SeriesOptions read_series_options(Field field, Wanted wanted) {
  const std::vector<std::string> policies{"error", "zero", "interpolate"};
  SeriesOptions options;
  options.wanted = wanted;
  options.column = optional_text(field["column"].about("Of the values: a name, or a number from 1"));
  options.unit = optional_text(field["unit"].about("Of the values, if the header does not say"));
  for (const Field& column :
       field["time"].about("The column of times, those of a date and its hour, or none").one_or_more())
    options.time.push_back(column.text());
  options.time_unit = optional_text(field["time_unit"].about("Of a column of elapsed time"));
  const Field step = field["step"].about("The length of a row, 1 month, or irregular");
  options.irregular = step.is_word("irregular");
  options.monthly = step.is_word("1 month") || step.is_word("1month") || step.is_word("month");
  if (step.given() && !options.irregular && !options.monthly)
    options.step = step.quantity(Dimension::time, range::duration);
  const std::optional<bool> at_end =
      optional_choice(field["stamps"].about("Whether a time marks its row's start or end"), "start", "end");
  options.stamps_at_end = at_end == true;
  options.stamps_at_start = at_end == false;
  if (const Field dates = field["dates"].about("The order in 01/02/24"); dates.given()) {
    const std::optional<std::size_t> order = dates.choice({"month-first", "day-first", "year-first"});
    options.year_first = order == 2U;
    if (!options.year_first) options.day_first = order == 1U;
  }
  if (const Field where = field["where"].about("Only the rows with these values in these columns"); where.given()) {
    for (const Field& entry : where.entries()) options.where.emplace_back(entry.node().key, entry.text());
  }
  read_lines(field["lines"].about("Only these lines of the file, such as 20-8780 or 20-"), options);
  for (const Field& code : field["missing"].about("Words or numbers that stand for no reading").one_or_more())
    options.missing.push_back(code.text());
  options.decimal_comma = optional_choice(field["decimal"].about("The decimal mark"), "point", "comma");
  if (field["cumulative"].given())
    options.cumulative = field["cumulative"].about("The values are a meter's running total").flag();
  options.delimiter = read_delimiter(field["delimiter"].about("comma, semicolon, tab, space or bar"));
  options.encoding = optional_text(field["encoding"].about("A code page, such as windows-1250"));
  options.sheet = optional_text(field["sheet"].about("Of a workbook: a name, or a number from 1"));
  options.gaps =
      field["gaps"].about("What to do where values are missing").or_default("error").keyword<GapPolicy>(policies);
  if (field["negative"].given())
    options.negative = field["negative"].about("What to do with negative values").keyword<GapPolicy>(policies);
  options.daily_total = optional_text(field["daily_total"].about("What a column of shares are shares of"));
  options.from = optional_text(field["from"].about("Start at this date, or after this time"));
  options.to = optional_text(field["to"].about("End at this date, or after this time"));
  options.repeat = field["repeat"].given() && field["repeat"].about("Start again at the end").flag();
  return options;
}

}  // namespace thermocline
