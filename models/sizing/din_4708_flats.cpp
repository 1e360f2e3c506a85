#include "models/sizing/din_4708_flats.hpp"

#include <algorithm>
#include <array>
#include <sstream>

#include "models/demand/din4708.hpp"
#include "models/sizing/rule.hpp"

namespace thermocline::din4708 {
namespace {

struct Group {
  double flats = 0;
  std::size_t rooms = 0;
  double heat = 0;
};

[[noreturn]] void refuse(const std::string& problem) {
  throw RuleError("dwellings",
                  problem + "; write, for example, \"6 x 4 rooms; 2 x 5 rooms large-bath economy-shower\"");
}

Group read_group(const std::string& text) {
  constexpr auto fixtures = std::to_array<std::pair<std::string_view, double>>({{"bath", 5820},
                                                                                {"large-bath", 6510},
                                                                                {"small-bath", 4890},
                                                                                {"economy-shower", 1630},
                                                                                {"shower", 3660},
                                                                                {"luxury-shower", 7320}});
  std::istringstream words(text);
  words.imbue(std::locale::classic());
  Group group;
  char times = 0;
  std::string word;
  if (!(words >> group.flats >> times >> group.rooms >> word) || times != 'x' || !word.starts_with("room") ||
      !(group.flats > 0 && group.flats < 1e6) || group.rooms < 1 || group.rooms > 7)
    refuse("needs a number of flats, and 1 to 7 rooms, in each group");
  bool has_bath = false;
  while (words >> word) {
    const auto* found =
        std::find_if(fixtures.begin(), fixtures.end(), [&](const auto& entry) { return entry.first == word; });
    if (found == fixtures.end())
      refuse("takes only bath, large-bath, small-bath, shower, economy-shower and luxury-shower");
    group.heat += found->second * units::hour;
    has_bath = has_bath || word.ends_with("bath");
  }
  if (!has_bath) group.heat = std::max(group.heat, bath);
  return group;
}

}  // namespace

double heat_of_dwellings(std::string_view groups) {
  constexpr std::array<double, 7> occupants{2, 2, 2.7, 3.5, 4.3, 5.0, 5.6};
  std::vector<Group> all;
  std::istringstream stream{std::string(groups)};
  double small_less_large = 0;
  for (std::string text; std::getline(stream, text, ';');) {
    const Group& group = all.emplace_back(read_group(text));
    small_less_large += group.rooms <= 2 ? group.flats : -group.flats;
  }
  if (all.empty()) refuse("is empty");
  double heat = 0;
  for (const Group& group : all)
    heat += group.flats * (group.rooms <= 2 && small_less_large > 0 ? 2.5 : occupants.at(group.rooms - 1)) * group.heat;
  return heat;
}

}  // namespace thermocline::din4708
