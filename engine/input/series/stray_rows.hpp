#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/base/errors.hpp"
#include "engine/input/series/table.hpp"

namespace thermocline {

/// Whether the row starts with a word such as `Total` or `Max`.
[[nodiscard]] bool is_summary(const Row& row);

/// Rows that are no data. Only what follows them tells whether they are a footer, the head of a second table, or
/// faults.
class StrayRows {
 public:
  StrayRows(const std::string& name, std::vector<std::string>& warnings) : name_(&name), warnings_(&warnings) {}

  void note_summary(const Row& row);
  /// Throws the fault at once if the row `is_spoilt` data, and no heading has set it apart.
  void note(const Row& row, InputError fault, bool is_spoilt);
  /// Before each row of data. Throws if rows have strayed before it.
  void check_none() const {
    if (fault_) refuse();
  }
  /// At the end of the file.
  void conclude();

 private:
  [[noreturn]] void refuse() const;

  const std::string* name_;
  std::vector<std::string>* warnings_;
  std::optional<InputError> fault_;  ///< of the first
  std::size_t first_line_ = 0;
  bool has_heading_ = false;
};

}  // namespace thermocline
