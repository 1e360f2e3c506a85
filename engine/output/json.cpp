#include "engine/output/json.hpp"

#include "engine/base/calendar.hpp"
#include "engine/base/quantity.hpp"
#include "engine/input/series/meter_record.hpp"
#include "engine/input/series/summary.hpp"
#include "engine/output/csv.hpp"
#include "engine/output/json_value.hpp"
#include "engine/questions/rate/rate.hpp"
#include "engine/questions/size.hpp"

namespace thermocline {

using units::kilowatt;
using units::litre;

std::string to_json(const Sizing& sizing) {
  Json json{{"rule", sizing.rule}, {"source", find_rule(sizing.rule).source}};
  if (sizing.volume) json["volume_l"] = *sizing.volume / litre;
  if (sizing.power) json["power_kW"] = *sizing.power / kilowatt;
  Json steps = Json::array();
  for (const WorkingStep& step : sizing.steps) {
    const ShownUnit unit = shown_unit(step.dimension);
    json[step.name + unit_suffix(unit.symbol)] = step.value / unit.factor;
    steps.push_back(
        {{"name", step.name}, {"value", step.value / unit.factor}, {"unit", unit.symbol}, {"formula", step.formula}});
  }
  json["steps"] = steps;
  json["warnings"] = sizing.warnings;
  json["outside_range"] = sizing.is_outside_range;
  return json_text(json);
}

std::string to_json(const std::vector<Rule>& rules) {
  Json list = Json::array();
  for (const Rule& rule : rules) {
    Json inputs = Json::array();
    for (const Parameter& input : rule.parameters) {
      const bool required = input.fallback == Parameter::required;
      inputs.push_back({{"name", input.name},
                        {"required", required},
                        {"default", required || input.fallback.empty() ? Json() : Json(input.fallback)},
                        {"unit", shown_unit(input.dimension).symbol},
                        {"choices", input.words},
                        {"help", input.help}});
    }
    list.push_back({{"rule", rule.name}, {"summary", rule.summary}, {"source", rule.source}, {"inputs", inputs}});
  }
  return json_text({{"rules", list}});
}

std::string to_json(const Ratings& ratings) {
  return json_text({{"name", ratings.name},
                    {"v40_l", in_unit(ratings.v40, litre)},
                    {"first_hour_l", in_unit(ratings.first_hour, litre)},
                    {"us_pattern", text_or_null(ratings.us_pattern)},
                    {"standing_loss_W", in_unit(ratings.standing_loss)},
                    {"loss_class", text_or_null(ratings.loss_class)},
                    {"eu_cycle", text_or_null(ratings.eu_cycle)},
                    {"performance_number", in_unit(ratings.performance_number)},
                    {"construction", text_or_null(ratings.construction)},
                    {"solver", name_of(ratings.solver)},
                    {"warnings", ratings.warnings}});
}

namespace {

Json habits_json(const FittedRecord& fitted) {
  if (fitted.years.kinds.empty()) return {};
  const Habits& habits = fitted.fit.habits;
  return {{"good_days", fitted.fit.good_days},
          {"left_out", days_left_out(fitted)},
          {"daily_volume_l", habits.daily_volume / units::litre},
          {"weekday", habits.weekday},
          {"weekend", habits.weekend},
          {"season", habits.season},
          {"season_peak_day", habits.season_peak},
          {"season_is_its_own", fitted.fit.has_season},
          {"drift", habits.drift},
          {"daily", habits.daily},
          {"hourly", habits.hourly}};
}

}  // namespace

std::string to_json(const Series& profile) {
  const ProfileSummary summary = summarise(profile);
  const bool is_heat = profile.measure == Measure::power;
  const std::string suffix = is_heat ? "_kWh" : "_l";
  const double unit = amount_unit(profile).factor;
  std::vector<std::string> warnings = profile.warnings;
  warnings.insert(warnings.end(), summary.suspicions.begin(), summary.suspicions.end());
  Json json{{"format", profile.format},
            {"columns", profile.columns},
            {"column", profile.value_column},
            {"unit", profile.unit},
            {"time", text_or_null(profile.time_column)},
            {"rows", profile.rows},
            {"step_s", profile.step},
            {"regular", profile.is_regular},
            {"start", profile.start ? Json(iso_text(*profile.start)) : Json()},
            {"duration_s", profile.duration},
            {"total" + suffix, summary.total / unit},
            {"mean_day" + suffix, summary.mean_day / unit},
            {"peak_hour" + suffix, summary.peak_hour / unit},
            {"peak_hour_start_s", summary.peak_hour_start},
            {"hours" + suffix, Json::array()},
            {"peak_hour_start", moment_text(profile, summary.peak_hour_start)},
            {"calendar", name_of(profile.anchor)},
            {"start_clock_s", profile.start_clock},
            {"utc_offset_s", in_unit(profile.utc_offset)},
            {"gaps", profile.gaps},
            {"missing_s", profile.missing_time},
            {"empty_cells", profile.empty_cells},
            {"negative_values", profile.negative_values},
            {"warnings", warnings}};
  for (const double amount : summary.hours) json["hours" + suffix].push_back(amount / unit);
  json["habits"] = habits_json(fit_profile(profile));
  if (profile.measure == Measure::mass_flow) json["total_kg"] = summary.total;
  return json_text(json);
}

}  // namespace thermocline
