#pragma once

#include <optional>
#include <string>

#include "engine/input/series/date_column.hpp"
#include "engine/input/series/records.hpp"

namespace thermocline {

/// Reads the time of each row, in whichever form the table has it.
class TimeReader {
 public:
  TimeReader(const TimeColumns& time, const std::string& name, Records& records)
      : time_(&time), name_(&name), records_(&records) {}

  /// Of the row that is to be stored next. Nothing if it has none; `faulty_column` then says where.
  [[nodiscard]] std::optional<double> read(const Row& row);
  [[nodiscard]] std::size_t faulty_column() const { return faulty_column_; }
  /// For each further value that a row holds.
  void count_slot() { numbers_.skip(); }
  /// How long a row that starts then lasts; zero if it does not say.
  [[nodiscard]] double length_of(const Row& row, double start) const;
  /// Turns all the times into seconds, by what the whole column has shown.
  void settle(const SeriesOptions& options, char delimiter, std::vector<std::string>& warnings);

 private:
  [[nodiscard]] std::optional<Stamp> stamp_in_parts(const Row& row);
  [[nodiscard]] std::optional<double> clock_beside(const Row& row);
  [[nodiscard]] std::optional<double> day_of_week(const Row& row);
  [[nodiscard]] double in_half_of_day(double clock, const Row& row) const;
  [[nodiscard]] std::optional<double> read_stamp(const Row& row);
  [[nodiscard]] std::optional<double> read_number(const Row& row);
  void question_lengths(std::vector<std::string>& warnings) const;
  void note_offset(std::optional<double> offset, double clock, std::size_t line);

  const TimeColumns* time_;
  const std::string* name_;
  Records* records_;
  NumberColumn numbers_;
  DateColumn dates_;
  std::size_t faulty_column_ = 0;
  double first_offset_ = 0;
  double last_offset_ = 0;
  double last_length_ = 0;
  int period_like_rows_ = 0;
  int days_ = 0;  ///< since the first Monday, by the rows' names
  Stamp last_stamp_;
};

}  // namespace thermocline
