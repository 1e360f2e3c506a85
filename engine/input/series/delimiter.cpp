#include "engine/input/series/delimiter.hpp"

#include <algorithm>

#include "engine/base/calendar.hpp"
#include "engine/base/errors.hpp"
#include "engine/base/numbers.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/series/option_names.hpp"
#include "engine/input/series/table.hpp"

namespace thermocline {
namespace {

using Lines = std::vector<std::string_view>;

std::size_t closing_quote(std::string_view line, std::size_t opening) {
  std::size_t at = line.find('"', opening + 1);
  while (at != std::string::npos && at + 1 < line.size() && line[at + 1] == '"') at = line.find('"', at + 2);
  return at;
}

/// Between spaces, `PM` belongs to the clock before it, and `[l/min]` to the name.
bool belongs_to_previous(std::string_view word) {
  return word.starts_with('[') || word.starts_with('(') || same_keyword(word, "am") || same_keyword(word, "pm");
}

Lines cells_of(std::string_view line, char delimiter) {
  Lines cells;
  split_cells(line, delimiter, cells);
  return cells;
}

bool is_data_line(std::string_view line) {
  const auto is_value = [](std::string_view cell) {
    return parse_number(cell) || parse_stamp(cell) || parse_clock(cell);
  };
  const Lines words = cells_of(line, ' ');
  if (!words.empty() && is_value(words.front())) return true;
  constexpr std::string_view delimiters = "\t;|,";
  return std::any_of(delimiters.begin(), delimiters.end(), [&](char delimiter) {
    const Lines cells = cells_of(line, delimiter);
    return std::any_of(cells.begin(), cells.end(), is_value);
  });
}

std::size_t lines_split_by(const Lines& lines, char delimiter) {
  return static_cast<std::size_t>(std::count_if(
      lines.begin(), lines.end(), [&](std::string_view line) { return cells_of(line, delimiter).size() > 1; }));
}

/// Whether every comma in the line could be part of a number.
bool commas_fit_numbers(std::string_view line) {
  const Lines words = cells_of(line, ' ');
  return cells_of(line, ',').size() == 1 || std::all_of(words.begin(), words.end(), [](std::string_view word) {
           return word.find(',') == std::string::npos ||
                  (is_digit(word.back()) && word.front() != ',' && parse_number(word));
         });
}

/// Whether the line's only spaces lie within stamps, as in `2024-02-01 06:30 +0100,12`.
bool spaces_fit_stamps(std::string_view line) {
  const Lines cells = cells_of(line, ',');
  return std::all_of(cells.begin(), cells.end(),
                     [](std::string_view cell) { return cells_of(cell, ' ').size() < 2 || parse_stamp(cell); });
}

bool commas_delimit(const Lines& data, std::string_view header, const std::string& name) {
  if (lines_split_by(data, ',') == 0) return false;
  if (2 * static_cast<std::size_t>(std::count_if(data.begin(), data.end(), commas_fit_numbers)) <= data.size())
    return true;
  if (!std::all_of(data.begin(), data.end(), commas_fit_numbers)) return cells_of(header, ',').size() > 1;
  if (lines_split_by(data, ',') < data.size() || !std::all_of(data.begin(), data.end(), spaces_fit_stamps))
    return false;
  if (!header.empty()) return cells_of(header, ',').size() > 1;
  throw InputError(name, 0, "the comma in " + in_quotes(data.front()) + " may separate two columns or mark decimals",
                   "give " + option("delimiter", "comma") + " or " + option("decimal", "comma"));
}

}  // namespace

bool split_cells(std::string_view line, char delimiter, std::vector<std::string_view>& cells) {
  cells.clear();
  const bool by_spaces = delimiter == ' ';
  if (by_spaces) line = trimmed(line);
  for (std::size_t start = 0; start <= line.size();) {
    while (start < line.size() && (line[start] == ' ' || (line[start] == '\t' && delimiter != '\t'))) ++start;
    const bool quoted = start < line.size() && line[start] == '"';
    const std::size_t quote = quoted ? closing_quote(line, start) : start;
    if (quote == std::string::npos) {
      cells.push_back(trimmed(line.substr(start)));
      return false;
    }
    std::size_t end = by_spaces ? line.find_first_of(" \t", quote) : line.find(delimiter, quote);
    end = delimiter == 0 ? line.size() : std::min(end, line.size());
    std::string_view cell = trimmed(line.substr(start, end - start));
    if (quoted && cell.size() == quote - start + 1) cell = trimmed(cell.substr(1, cell.size() - 2));
    if (by_spaces && !cells.empty() && !quoted && belongs_to_previous(cell)) {
      cells.back() = {cells.back().data(), line.data() + end};
    } else {
      cells.push_back(cell);
    }
    start = end + 1;
  }
  return true;
}

std::string_view uncommented(std::string_view line) {
  if (line.empty() || is_digit(line.front())) return line;
  const std::string_view text = trimmed(line);
  if (text.starts_with("//")) return text.substr(2);
  if (text.starts_with('#') && !is_missing(text.substr(0, text.find_first_of(",;\t ")))) return text.substr(1);
  return line;
}

char detect_delimiter(const Lines& lines, const std::string& name, bool commas_are_decimal) {
  Lines data;
  std::string_view header;
  for (const std::string_view line : lines) {
    if (trimmed(line).empty() || uncommented(line).size() != line.size()) continue;
    if (is_data_line(line)) {
      data.push_back(line);
    } else if (data.size() < 2) {
      header = line;
    }
  }
  // A title may hold a number too, so the later lines decide.
  data.erase(data.begin(), data.begin() + static_cast<std::ptrdiff_t>(data.size() / 4));

  for (const char delimiter : {';', '\t', '|'}) {
    if (2 * lines_split_by(data, delimiter) > data.size()) return delimiter;
  }
  if (commas_are_decimal ? !std::all_of(data.begin(), data.end(), commas_fit_numbers)
                         : commas_delimit(data, header, name)) {
    return ',';
  }
  const bool whole_lines =
      std::all_of(data.begin(), data.end(), [](std::string_view line) { return parse_number(trimmed(line)); });
  const std::size_t spaced = lines_split_by(data, ' ');
  return 2 * spaced > data.size() && !(whole_lines && spaced < data.size()) ? ' ' : '\0';
}

}  // namespace thermocline
