#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/base/calendar.hpp"
#include "engine/base/errors.hpp"
#include "engine/base/numbers.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/document/encoding.hpp"
#include "models/signal.hpp"

/// What no single cell can tell, and a whole column can: the decimal mark, and the order of day and month.
namespace thermocline {

/// The first cell that shows something.
struct Witness {
  std::size_t line = 0;
  std::string text;

  explicit operator bool() const { return line > 0; }
};

/// Reads a column's numbers, and afterwards settles those such as `1,234` by what the others show.
class NumberColumn {
 public:
  std::optional<double> read(std::string_view cell, std::size_t line) {
    const std::optional<Number> number = parse_number(cell);
    marks_.push_back(static_cast<std::uint8_t>(number ? number->mark : DecimalMark::none));
    if (!number) return std::nullopt;
    Witness& witness = witnesses_.at(static_cast<std::size_t>(number->mark));
    if (!witness) witness = {line, as_utf8(cell)};
    return number->value;
  }

  void skip() { marks_.push_back(0); }

  void settle(std::vector<Step>& rows, double Step::*member, std::optional<bool> comma, char delimiter,
              const std::string& name) const {
    const Witness& against = seen(comma.value_or(false) ? DecimalMark::point : DecimalMark::comma);
    if (against && (comma || seen(DecimalMark::point))) {
      throw InputError(name, against.line,
                       in_quotes(against.text) + " has another decimal mark than " +
                           (comma ? "the one given" : in_quotes(seen(DecimalMark::point).text)),
                       "use one mark throughout");
    }
    if (!comma && (seen(DecimalMark::point) || seen(DecimalMark::comma)))
      comma = static_cast<bool>(seen(DecimalMark::comma));
    // A point is the decimal mark unless semicolons hint at a country where it groups thousands.
    const Witness& doubt = seen(DecimalMark::doubtful_comma) || delimiter != ';' ? seen(DecimalMark::doubtful_comma)
                                                                                 : seen(DecimalMark::doubtful_point);
    if (!comma && doubt) {
      throw InputError(name, doubt.line,
                       "the mark in " + in_quotes(doubt.text) + " may stand for decimals or for thousands",
                       "give \"decimal: point\" or \"decimal: comma\"");
    }
    const auto grouping =
        static_cast<std::uint8_t>(comma.value_or(false) ? DecimalMark::doubtful_point : DecimalMark::doubtful_comma);
    for (std::size_t i = 0; i < marks_.size(); ++i) {
      if (marks_[i] == grouping) rows[i].*member = std::round(rows[i].*member * 1000);
    }
  }

 private:
  [[nodiscard]] const Witness& seen(DecimalMark mark) const { return witnesses_.at(static_cast<std::size_t>(mark)); }

  std::array<Witness, 5> witnesses_;
  std::vector<std::uint8_t> marks_;
};

/// Reads dates, and afterwards settles the order of day and month.
class DateColumn {
 public:
  /// The day's midnight; zero for a date whose order is still open, and nothing for one that no calendar has.
  std::optional<double> read(const Stamp& stamp, std::size_t row, std::size_t line, std::string_view cell) {
    const std::array<int, 4> date{stamp.year, stamp.first, stamp.second, stamp.order_is_open ? 1 : 0};
    if (date == latest_) return latest_midnight_;
    latest_ = date;
    const std::optional<double> month_first = midnight(stamp.year, stamp.first, stamp.second);
    if (!stamp.order_is_open) {
      if (!days_.empty()) days_.push_back({row, {0.0, 0.0}});
      return latest_midnight_ = month_first;
    }
    const std::optional<double> day_first = midnight(stamp.year, stamp.second, stamp.first);
    if (!example_) example_ = {line, as_utf8(cell)};
    if (!month_first && !ruled_out_[0]) ruled_out_[0] = {line, as_utf8(cell)};
    if (!day_first && !ruled_out_[1]) ruled_out_[1] = {line, as_utf8(cell)};
    days_.push_back({row, {month_first.value_or(0), day_first.value_or(0)}});
    return latest_midnight_ = month_first || day_first ? std::optional(0.0) : std::nullopt;
  }

  void settle(std::vector<Step>& rows, std::optional<bool> day_first, const std::string& name,
              std::vector<std::string>& warnings) const {
    if (days_.empty()) return;
    if (!day_first && (ruled_out_[0] || ruled_out_[1])) day_first = !ruled_out_[1];
    if (!day_first) day_first = by_continuity(rows.size(), name, warnings);
    const std::size_t order = *day_first ? 1 : 0;
    if (const Witness& wrong = ruled_out_.at(order)) {
      throw InputError(
          name, wrong.line,
          fmt::format("{} is no date with the {} first", in_quotes(wrong.text), *day_first ? "day" : "month"),
          "write all dates in one order, and check \"dates\"");
    }
    for (std::size_t day = 0; day < days_.size(); ++day) {
      const std::size_t end = day + 1 < days_.size() ? days_[day + 1].row : rows.size();
      for (std::size_t row = days_[day].row; row < end; ++row) rows[row].start += days_[day].midnight.at(order);
    }
  }

 private:
  struct Day {
    std::size_t row;
    std::array<double, 2> midnight;  ///< with the month first, and with the day first
  };

  /// With several rows a day, only the right order makes one day follow the other.
  bool by_continuity(std::size_t rows, const std::string& name, std::vector<std::string>& warnings) const {
    if (std::all_of(days_.begin(), days_.end(), [](const Day& day) { return day.midnight[0] == day.midnight[1]; }))
      return true;
    const auto runs_on = [&](std::size_t order) {
      const auto jumps = [&](const Day& a, const Day& b) {
        return std::abs(b.midnight.at(order) - a.midnight.at(order)) != units::day;
      };
      return std::adjacent_find(days_.begin(), days_.end(), jumps) == days_.end();
    };
    if (rows > days_.size() && runs_on(0) != runs_on(1)) {
      warnings.push_back(fmt::format("dates are read with the {} first, as only then do the days follow each other",
                                     runs_on(1) ? "day" : "month"));
      return runs_on(1);
    }
    throw InputError(name, example_.line,
                     "dates such as " + in_quotes(example_.text) + " may have the day or the month first",
                     "give \"dates: day-first\" or \"dates: month-first\"");
  }

  std::array<int, 4> latest_{-1};
  std::optional<double> latest_midnight_;
  std::vector<Day> days_;
  std::array<Witness, 2> ruled_out_;
  Witness example_;
};

}  // namespace thermocline
