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

/// Names may be whole or cut short, in lists and ranges, or `weekdays`, `weekend` and `daily`. Throws `BadValue`.
[[nodiscard]] Periods parse_periods(std::string_view text);

}  // namespace thermocline
