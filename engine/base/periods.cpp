#include "engine/base/periods.hpp"

#include <algorithm>
#include <array>

#include "engine/base/calendar.hpp"
#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"

namespace thermocline {
namespace {

/// A range may run round the end, as `oct-mar` does.
template <std::size_t size>
bool add_range(int first, int last, std::bitset<size>& set) {
  if (first == 0 || last == 0) return false;
  for (auto i = static_cast<std::size_t>(first - 1);; i = (i + 1) % size) {
    set.set(i);
    if (i == static_cast<std::size_t>(last - 1)) return true;
  }
}

}  // namespace

int day_number(std::string_view name) {
  static constexpr std::array<std::string_view, 7> days{"monday", "tuesday",  "wednesday", "thursday",
                                                        "friday", "saturday", "sunday"};
  for (std::size_t i = 0; name.size() >= 2 && i < days.size(); ++i) {
    if (days.at(i).starts_with(name)) return static_cast<int>(i) + 1;
  }
  return 0;
}

Periods parse_periods(std::string_view text) {
  const std::size_t digit = std::min(text.find_first_of("0123456789"), text.size());
  Periods periods{{}, {}, std::string(text.substr(digit))};
  std::string names = lower_case(text.substr(0, digit));
  static constexpr auto swaps = std::to_array<std::pair<std::string_view, std::string_view>>({{"–", "-"},
                                                                                              {" to ", "-"},
                                                                                              {" -", "-"},
                                                                                              {"- ", "-"},
                                                                                              {",", " "},
                                                                                              {"weekdays", "mo-fr"},
                                                                                              {"weekday", "mo-fr"},
                                                                                              {"weekends", "sa-su"},
                                                                                              {"weekend", "sa-su"},
                                                                                              {"daily", "mo-su"}});
  for (const auto& [from, to] : swaps) names = replaced(std::move(names), from, to);
  for (const std::string& word : split(names, ' ')) {
    const std::vector<std::string> ends = split(word, '-');
    if (word.empty() ||
        (ends.size() <= 2 && (add_range(day_number(ends.front()), day_number(ends.back()), periods.days) ||
                              add_range(month_number(ends.front()), month_number(ends.back()), periods.months))))
      continue;
    throw BadValue("has " + in_quotes(word) + ", which names no days or months",
                   "write, for example, mon-fri, sat or oct-mar");
  }
  return periods;
}

}  // namespace thermocline
