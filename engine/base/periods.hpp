#pragma once

#include <bitset>
#include <string>
#include <string_view>

namespace thermocline {

/// What a text such as `oct-mar mon-fri 22:00-06:00` names. A set that it says nothing of is empty.
struct Periods {
  std::bitset<12> months;
  std::bitset<7> days;  ///< from Monday
  std::string clock;    ///< all from the first digit on
};

/// 1 to 7 from Monday, for an English name in lower case or at least its first two letters; otherwise 0.
[[nodiscard]] int day_number(std::string_view name);

/// Names may be whole or cut short, in lists and ranges, or `weekdays`, `weekend` and `daily`. Throws `BadValue`.
[[nodiscard]] Periods parse_periods(std::string_view text);

}  // namespace thermocline
