#include <algorithm>

#include "tools/report/page.hpp"
#include "tools/report/report.hpp"

namespace thermocline::report {
namespace {

using Stretch = RunDigest::Stretch;

/// Two hexadecimal digits for each node of each stretch, from 00 at `low` to ff at `high`.
Json nodes_of(const std::vector<Stretch>& stretches) {
  double low = infinity;
  double high = -infinity;
  for (const Stretch& stretch : stretches) {
    for (const double temperature : stretch.nodes) {
      low = std::fmin(low, temperature);
      high = std::fmax(high, temperature);
    }
  }
  constexpr std::string_view hexadecimal = "0123456789abcdef";
  std::string digits;
  for (const Stretch& stretch : stretches) {
    for (const double temperature : stretch.nodes) {
      const double share = (temperature - low) / (high - low);
      const auto level = static_cast<std::size_t>(share > 0 ? std::lround(255 * share) : 0);
      digits.append({hexadecimal[level / 16], hexadecimal[level % 16]});
    }
  }
  return {{"low", rounded(low)}, {"high", rounded(high)}, {"digits", digits}};
}

/// Column by column, which takes a fraction of the room.
Json columns_of(const std::vector<Stretch>& stretches, std::size_t heaters) {
  const auto column = [&](auto pick, double per_unit) {
    Json values = Json::array();
    for (const Stretch& stretch : stretches) values.push_back(rounded(std::invoke(pick, stretch), per_unit));
    return values;
  };
  // A running total needs six digits, however large it grows.
  const auto totals = [&](auto pick) {
    const double last = stretches.empty() ? 0 : std::abs(std::invoke(pick, stretches.back()));
    return column(pick, std::pow(10.0, 6 - std::ceil(std::log10(std::max(last, 1.0)))));
  };
  Json json{{"t", column(&Stretch::end, 1000)},
            {"low", column(&Stretch::supply_low, 100)},
            {"high", column(&Stretch::supply_high, 10)},
            {"worst", column(&Stretch::worst_supply, 1000)},
            {"setpoint", column(&Stretch::setpoint, 100)},
            {"flow", column(&Stretch::flow_peak, 100)},
            {"drawn", totals(&Stretch::drawn)},
            {"demanded", totals(&Stretch::demanded)},
            {"supplied", totals(&Stretch::supplied)},
            {"lost", totals(&Stretch::lost)}};
  for (const auto& [name, member] : {std::pair("loop", &Stretch::loop_return),
                                     {"network", &Stretch::network_return},
                                     {"network_flow", &Stretch::network_flow}}) {
    if (std::any_of(stretches.begin(), stretches.end(),
                    [pick = member](const Stretch& stretch) { return !std::isnan(stretch.*pick); }))
      json[name] = column(member, 10);
  }
  for (std::size_t i = 0; i < heaters; ++i) {
    json["power" + std::to_string(i)] = column([i](const Stretch& stretch) { return stretch.heater_peaks[i]; }, 1000);
    json["heat" + std::to_string(i)] = totals([i](const Stretch& stretch) { return stretch.heater_heat[i]; });
  }
  return {{"columns", json}, {"nodes", nodes_of(stretches)}};
}

/// For each tank: its name, the heights of its shown nodes, and where those start in a row.
Json tanks_of(const RunDigest& digest) {
  const TraceLayout& layout = digest.layout();
  Json tanks = Json::array();
  std::size_t end = 0;
  for (std::size_t i = 0; i < digest.shown_nodes().size(); ++i) {
    const std::size_t node = digest.shown_nodes()[i];
    if (node >= end) {
      const bool is_named = tanks.size() < layout.tanks.size();
      end = is_named ? end + layout.tank_nodes[tanks.size()] : layout.heights.size();
      tanks.push_back({{"name", is_named ? layout.tanks[tanks.size()] : ""}, {"first", i}, {"heights", Json::array()}});
    }
    tanks.back()["heights"].push_back(layout.heights[node]);
  }
  return tanks;
}

}  // namespace

std::string run_page(const RunDigest& digest, const std::string& result, const Subject& subject) {
  const std::size_t heaters = digest.layout().heaters.size();
  return page("run", result, subject,
              {{"rows", digest.layout().rows},
               {"tanks", tanks_of(digest)},
               {"overview", columns_of(digest.overview(), heaters)},
               {"close_up", columns_of(digest.close_up(), heaters)}});
}

}  // namespace thermocline::report
