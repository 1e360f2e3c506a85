#pragma once

/// The factor α of SP 30.13330.2020, appendix Б, read linearly between the entries.
namespace thermocline::snip {

struct Alpha {
  double value;
  bool is_doubtful;  ///< it rests on an entry that is off its neighbours' trend
  bool is_beyond_table;
};

/// For P ≤ 0.1, or more than 200 outlets. Below the table α is 0.2.
[[nodiscard]] Alpha alpha(double np);

/// For P > 0.1 and up to 200 outlets.
[[nodiscard]] Alpha alpha(double outlets, double probability);

}  // namespace thermocline::snip
