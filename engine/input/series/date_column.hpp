#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "engine/base/calendar.hpp"
#include "engine/input/series/number_column.hpp"
#include "engine/input/series/series.hpp"

namespace thermocline {

/// Reads dates, and afterwards settles the order of their parts, which no single cell can tell.
class DateColumn {
 public:
  /// The day's midnight; zero for a date whose order is still open, and nothing for one that no calendar has.
  std::optional<double> read(const Stamp& stamp, std::size_t row, std::size_t line, std::string_view cell) {
    const std::array<int, 4> date{stamp.year, stamp.first, stamp.second, stamp.order_is_open ? 1 : 0};
    if (date != latest_) latest_midnight_ = read_new(stamp, row, line, cell);
    latest_ = date;
    return latest_midnight_;
  }

  void settle(std::vector<Step>& rows, const SeriesOptions& options, const std::string& name,
              std::vector<std::string>& warnings) const;

 private:
  enum Order : std::size_t { month_first, day_first, year_first };

  struct Day {
    std::size_t row;
    std::array<double, 3> midnight;  ///< in each order
  };

  std::optional<double> read_new(const Stamp& stamp, std::size_t row, std::size_t line, std::string_view cell);
  [[nodiscard]] bool runs_on(Order order) const;
  [[nodiscard]] double span(Order order) const;
  [[nodiscard]] bool starts_with_year(std::size_t rows, const std::string& name,
                                      std::vector<std::string>& warnings) const;
  [[nodiscard]] Order own_order(std::size_t rows, const std::string& name, std::vector<std::string>& warnings) const;

  std::array<int, 4> latest_{-1};
  std::optional<double> latest_midnight_;
  std::vector<Day> days_;
  std::array<Witness, 3> ruled_out_;
  Witness example_;
};

}  // namespace thermocline
