#include "engine/input/series/date_column.hpp"

#include <fmt/format.h>

#include "engine/input/series/option_names.hpp"

namespace thermocline {
namespace {

constexpr std::array<std::string_view, 3> leading_part{"month", "day", "year"};

}  // namespace

std::optional<double> DateColumn::read_new(const Stamp& stamp, std::size_t row, std::size_t line,
                                           std::string_view cell) {
  const std::optional<double> as_parsed = midnight(stamp.year, stamp.first, stamp.second);
  const auto& parts = stamp.short_form;
  if (!stamp.order_is_open && !parts) {
    if (!days_.empty()) days_.push_back({row, {}});
    return as_parsed;
  }
  const std::array<std::optional<double>, 3> readings{
      as_parsed, stamp.order_is_open ? midnight(stamp.year, stamp.second, stamp.first) : as_parsed,
      parts ? midnight(full_year((*parts)[0]), (*parts)[1], (*parts)[2]) : std::nullopt};
  if (!readings[month_first] && !readings[day_first] && !readings[year_first]) return std::nullopt;
  if (!example_) example_ = {line, as_utf8(cell)};
  Day& day = days_.emplace_back(Day{row, {}});
  for (std::size_t order = 0; order < readings.size(); ++order) {
    day.midnight.at(order) = readings.at(order).value_or(0);
    if (!readings.at(order) && !ruled_out_.at(order)) ruled_out_.at(order) = {line, as_utf8(cell)};
  }
  return 0.0;
}

bool DateColumn::runs_on(Order order) const {
  const auto jumps = [&](const Day& a, const Day& b) {
    return std::abs(b.midnight.at(order) - a.midnight.at(order)) != units::day;
  };
  return std::adjacent_find(days_.begin(), days_.end(), jumps) == days_.end();
}

/// All the way from day to day, back or forth. The right order makes it short.
double DateColumn::span(Order order) const {
  if (ruled_out_.at(order)) return infinity;
  double sum = 0;
  for (std::size_t i = 1; i < days_.size(); ++i)
    sum += std::abs(days_[i].midnight.at(order) - days_[i - 1].midnight.at(order));
  return sum;
}

bool DateColumn::starts_with_year(std::size_t rows, const std::string& name, std::vector<std::string>& warnings) const {
  const double otherwise = std::min(span(month_first), span(day_first));
  if (ruled_out_[year_first] || span(year_first) > otherwise) return false;
  if (span(year_first) == otherwise) {
    warnings.push_back(fmt::format("{} is read with the year last; if it comes first, give \"dates: year-first\"",
                                   in_quotes(example_.text)));
    return false;
  }
  if (std::isfinite(otherwise) && rows == days_.size()) {
    throw InputError(name, example_.line,
                     "dates such as " + in_quotes(example_.text) + " may have the year first or last",
                     "give " + option("dates", "year-first") + ", " + option("dates", "day-first") + " or " +
                         option("dates", "month-first"));
  }
  warnings.emplace_back("dates are read with the year first, as only then do the days follow each other");
  return true;
}

DateColumn::Order DateColumn::own_order(std::size_t rows, const std::string& name,
                                        std::vector<std::string>& warnings) const {
  if (starts_with_year(rows, name, warnings)) return year_first;
  if (ruled_out_[month_first] || ruled_out_[day_first]) return ruled_out_[day_first] ? month_first : day_first;
  const auto is_settled = [](const Day& day) { return day.midnight[month_first] == day.midnight[day_first]; };
  if (std::all_of(days_.begin(), days_.end(), is_settled)) return day_first;
  // With several rows a day, only the right order makes one day follow the other.
  if (rows > days_.size() && runs_on(month_first) != runs_on(day_first)) {
    const Order order = runs_on(day_first) ? day_first : month_first;
    warnings.push_back(fmt::format("dates are read with the {} first, as only then do the days follow each other",
                                   leading_part.at(order)));
    return order;
  }
  throw InputError(name, example_.line,
                   "dates such as " + in_quotes(example_.text) + " may have the day or the month first",
                   "give " + option("dates", "day-first") + " or " + option("dates", "month-first"));
}

void DateColumn::settle(std::vector<Step>& rows, const SeriesOptions& options, const std::string& name,
                        std::vector<std::string>& warnings) const {
  if (days_.empty()) return;
  Order order = options.day_first.value_or(false) ? day_first : month_first;
  if (options.year_first) order = year_first;
  if (!options.year_first && !options.day_first) order = own_order(rows.size(), name, warnings);
  if (const Witness& wrong = ruled_out_.at(order)) {
    throw InputError(name, wrong.line,
                     fmt::format("{} is no date with the {} first", in_quotes(wrong.text), leading_part.at(order)),
                     "write all dates in one order, and check " + option("dates"));
  }
  for (std::size_t day = 0; day < days_.size(); ++day) {
    const std::size_t end = day + 1 < days_.size() ? days_[day + 1].row : rows.size();
    for (std::size_t row = days_[day].row; row < end; ++row) rows[row].start += days_[day].midnight.at(order);
  }
}

}  // namespace thermocline
