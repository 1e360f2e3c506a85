#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/input/series/meter_record.hpp"
#include "engine/output/json.hpp"
#include "models/demand/building_days.hpp"
#include "tools/report/page.hpp"
#include "tools/report/report.hpp"

namespace thermocline::report {
namespace {

constexpr std::array<std::size_t, 6> windows{1, 2, 4, 8, 12, 24};

/// Days by the hour, in litres, of weekdays and of weekends.
using DaysByKind = std::array<std::vector<DayShape>, 2>;

Json quantiles(std::vector<double> values, std::initializer_list<double> shares) {
  std::sort(values.begin(), values.end());
  Json found = Json::array();
  for (const double share : shares) {
    const auto place = static_cast<std::size_t>(std::lround(share * (static_cast<double>(values.size()) - 1)));
    found.push_back(values.empty() ? Json() : rounded(values[place] / units::litre, 10));
  }
  return found;
}

Json statistics_of(const DaysByKind& days) {
  Json json{{"hours", {Json::array(), Json::array()}}, {"peaks", Json::array()}};
  for (std::size_t kind = 0; kind < days.size(); ++kind) {
    for (std::size_t hour = 0; hour < 24; ++hour) {
      std::vector<double> volumes;
      for (const DayShape& day : days.at(kind)) volumes.push_back(day[hour]);
      json["hours"][kind].push_back(quantiles(volumes, {0.1, 0.5, 0.9}));
    }
  }
  for (const std::size_t window : windows) {
    std::vector<double> peaks;
    for (const std::vector<DayShape>& kind : days) {
      for (const DayShape& day : kind) {
        double& peak = peaks.emplace_back(0);
        for (std::size_t i = 0; i + window <= 24; ++i)
          peak = std::max(peak, std::accumulate(&day[i], &day[i] + window, 0.0));
      }
    }
    json["peaks"].push_back(quantiles(peaks, {0.5, 0.99}));
  }
  return json;
}

DaysByKind drawn_like(const FittedRecord& fitted) {
  constexpr std::size_t days = 364;
  DaysByKind drawn;
  std::vector<float> hours(24 * days);
  for (std::uint64_t sample = 1; sample <= 20; ++sample) {
    BuildingDays({.population = fitted.years, .kinds = FitBasis().kinds}, sample).hours(0, hours);
    for (std::size_t day = 0; day < days; ++day)
      std::copy_n(&hours[24 * day], 24, drawn.at(day % 7 >= 5 ? 1 : 0).emplace_back().begin());
  }
  return drawn;
}

}  // namespace

std::string profile_page(const Series& series, const std::string& name) {
  const FittedRecord fitted = fit_profile(series);
  Json data{{"name", name}, {"windows", windows}, {"days", Json::array()}, {"is_heat", fitted.record.is_heat}};
  DaysByKind good;
  for (std::size_t i = 0; i < fitted.record.days.size(); ++i) {
    const DayShape& day = fitted.record.days[i];
    if (fitted.fit.states[i] == DayState::good) good.at(fitted.record.is_weekend(i) ? 1 : 0).push_back(day);
    data["days"].push_back({{"label", fitted.labels[i]},
                            {"state", name_of(fitted.fit.states[i])},
                            {"litres", rounded(std::accumulate(day.begin(), day.end(), 0.0) / units::litre, 10)}});
  }
  data["record"] = statistics_of(good);
  data["drawn"] = fitted.years.kinds.empty() ? Json() : statistics_of(drawn_like(fitted));
  return page("profile", to_json(series), {.inputs = {}, .plant = "null"}, data);
}

}  // namespace thermocline::report
