#include <algorithm>
#include <array>
#include <boost/math/distributions/normal.hpp>
#include <cmath>

#include "models/demand/ecosizer_days.hpp"
#include "models/sizing/curves.hpp"
#include "models/sizing/us_water.hpp"

namespace thermocline {
namespace {

using enum Dimension;
using units::day;
using units::hour;

constexpr double loop_band = 8 / units::fahrenheit_per_kelvin;  // K
constexpr double element_factor = 1.75;

/// The largest excess of a daily demand over a steady production, from a start on and round midnight.
double running_volume(const Signal& demand, double production) {
  return deepest_deficit(demand.steps_until(2 * day), 2 * day, production);
}

/// The first hour in which the demand outruns the production.
double start_of_peak(const Signal& demand, double production) {
  for (int at = 0; at < 24; ++at) {
    if (demand.at(at * hour) > production) return at * hour;
  }
  return 0;
}

class Ecosizer {
 public:
  Ecosizer(const Arguments& given, Sizing& result)
      : given_(&given),
        result_(&result),
        loop_(given.word("loop")),
        tap_rise_(given.rise("cold", "tap")),
        hot_rise_(given.rise("cold", "hot")),
        run_time_(given.get("run_time")) {
    if (hot_rise_ < tap_rise_) throw RuleError("hot", "must be at least tap");
    daily_ = result.step("daily_volume", "occupants × per_occupant", given.get("occupants") * given.get("per_occupant"),
                         volume);
    if (loop_ != "none")
      loss_ = result.step("loop_loss", "as given, or loop_flow × ρc × (tap − loop_return)", loop_loss(), power);
  }

  void apply() {
    Signal demand = ecosizer::design_day().scaled(daily_);
    double production = daily_ / run_time_;
    if (loop_ == "parallel")
      add_loop_tank(false, loss_ * hour / 2 / (us_heat_capacity * loop_band), "loop_loss × 30 min / (ρc × 8 °F)");
    if (loop_ == "swing") {
      add_loop_tank(true, swing_volume(), "loop_loss / (100 W/gal), rounded up to a size that is sold");
      demand = through_swing_tank(demand, start_of_peak(demand, production));
      production = demand.integral(0, day) / run_time_;
      if (run_time_ < 16 * hour && given_->charging.empty())
        add_warning(*result_,
                    "with a swing tank and a run_time of 12 h, Ecosizer itself gives a store that is a fifth larger "
                    "than this method does");
      result_->step("outflow_share", "f: the store's outflow over daily_volume",
                    production * run_time_ / daily_ * tap_rise_ / hot_rise_, number);
    }
    const double running =
        result_->step("running_volume", "the largest excess of demand over the day's even production, as water at tap",
                      running_volume(demand, production), volume);
    const double usable = result_->step("usable_share", "F: the heat above the sensor, as water at tap",
                                        share_above(given_->get("sensor"), tap_rise_), number);
    double store = running / usable;
    if (!given_->charging.empty()) shift_load(production, store);
    const double heat = production * us_heat_capacity * tap_rise_ + (loop_ == "return" ? loss_ * day / run_time_ : 0);
    result_->power =
        result_->step("power", "the production's heat, with any loop that returns to the store, over defrost",
                      heat / given_->get("defrost"), power);
    result_->volume =
        result_->step("volume", "running_volume / usable_share, or shed_volume if that is larger", store, volume);
    if (given_->word("part") != "loop") return;
    if (!result_->loop_tank) throw RuleError("part", "is loop, and only a parallel or swing loop has a tank");
    result_->volume = result_->loop_tank->volume;
    result_->power = result_->loop_tank->power;
    result_->steps.pop_back();
    result_->steps.pop_back();
  }

 private:
  [[nodiscard]] double loop_loss() const {
    if (given_->has("loop_loss")) return given_->get("loop_loss");
    const double rate = given_->get("loop_flow", "loop_loss") * us_heat_capacity;
    return rate * given_->rise("loop_return", "tap");
  }

  /// From a sensor that reads `rise` above the cold water, the store gets warmer upwards until it is at `hot`.
  [[nodiscard]] double share_above(double sensor, double rise) const {
    const double gradient = (loop_ == "return" ? 170 : 280) / units::fahrenheit_per_kelvin;  // K over the whole height
    const double sloped = std::min(1 - sensor, (hot_rise_ - rise) / gradient);
    return (sloped * (rise + gradient * sloped / 2) + (1 - sensor - sloped) * hot_rise_) / tap_rise_;
  }

  void add_loop_tank(bool is_in_series, double size, const std::string& formula) {
    const double tap = given_->get("tap");
    result_->loop_tank = {is_in_series, result_->step("loop_volume", formula, size, volume),
                          result_->step("loop_power", "1.75 × loop_loss", element_factor * loss_, power), tap,
                          tap + loop_band};
  }

  [[nodiscard]] double swing_volume() const {
    constexpr std::array<double, 15> sold{40, 50, 80, 100, 120, 160, 175, 240, 350, 400, 500, 600, 800, 1000, 1250};
    const double gallons = loss_ / 100;
    const auto* size = std::lower_bound(sold.begin(), sold.end(), gallons);
    if (size == sold.end())
      add_warning(*result_, "the swing tank is above the sizes that are known here, and is not rounded up");
    return (size != sold.end() ? *size : gallons) * units::us_gallon;
  }

  /// What the store must give, as water at tap, minute by minute. It starts at a time of day, with the swing tank at
  /// its coldest.
  [[nodiscard]] Signal through_swing_tank(const Signal& demand, double from) const {
    const double tank = result_->loop_tank->volume;
    const double cooling = loss_ * units::minute / (us_heat_capacity * tank);
    double rise = tap_rise_;
    bool heats = false;
    std::vector<Step> steps;
    for (int minute = 0; minute < 24 * 60; ++minute) {
      const double drawn = demand.at(from + minute * units::minute) * tap_rise_ / rise;
      steps.push_back({minute * units::minute, drawn * hot_rise_ / tap_rise_});
      rise += std::min(1.0, drawn * units::minute / tank) * (hot_rise_ - rise) - cooling;
      heats = heats || rise <= tap_rise_;
      if (heats) rise += element_factor * cooling;
      heats = heats && rise <= tap_rise_ + loop_band;
    }
    return Signal(std::move(steps), day);
  }

  /// The mean day as the store meets it, from a time of day on. A loop that returns to it counts as more demand.
  [[nodiscard]] Signal mean_day_from(double from) const {
    const double looped = loop_ == "return" ? loss_ * day / (us_heat_capacity * tap_rise_) : 0;
    const Signal demand = ecosizer::mean_day().scaled(daily_ + looped);
    return loop_ == "swing" ? through_swing_tank(demand, from) : demand.starting_at(from);
  }

  /// The heat pump fills the store ahead of the first shed, and rests through it.
  void shift_load(double& production, double& store) const {
    const ChargingPeriod first = given_->charging.front();
    const double coverage = given_->get_or("coverage", loop_ == "return" || loop_ == "swing" ? 1 : 0.95);
    const double days = coverage < 1 ? std::min(1.0, quantile(boost::math::normal(0.7053, 0.0824), coverage)) : 1;
    const Signal demand = mean_day_from(first.start);
    const double whole_shed = demand.integral(0, first.duration);
    const double shed = result_->step("shed_demand", "S: the mean day's volume in the first shed, for the days covered",
                                      days * whole_shed, volume);
    const double up = given_->get("load_up_sensor");
    const double refill = std::max(0.0, given_->get("sensor") - up) / given_->rise("load_up_sensor", "shed_sensor");
    const double load_up = given_->get("load_up");
    const double meanwhile = mean_day_from(std::fmod(first.start - load_up + day, day)).integral(0, load_up);
    production = std::max(production, (shed * refill + meanwhile) / load_up);

    std::vector<Pulse> rests;
    for (const ChargingPeriod& period : given_->charging)
      rests.push_back({std::fmod(period.start - first.start + day, day), period.duration, production});
    const Signal resting = Signal::from_pulses(rests, day);
    double deficit = whole_shed;
    double deepest = whole_shed;
    for (double at = first.duration; at < day; at += units::minute) {
      deficit = std::max(0.0, deficit + (demand.at(at) + resting.at(at) - production) * units::minute);
      deepest = std::max(deepest, deficit);
    }
    const double usable =
        share_above(given_->get("cut_out_sensor"), hot_rise_) - share_above(given_->get("shed_sensor"), tap_rise_);
    if (usable <= 0) throw RuleError("shed_sensor", "must be above cut_out_sensor");
    store =
        std::max(store, result_->step("shed_volume",
                                      "(shed_demand + any later deficit) / (F when loaded up − F at the shed's cut-in)",
                                      days * deepest / usable, volume));
  }

  const Arguments* given_;
  Sizing* result_;
  std::string_view loop_;
  double tap_rise_;
  double hot_rise_;
  double run_time_;
  double daily_ = 0;
  double loss_ = 0;
};

}  // namespace

Rule ecosizer_rule() {
  constexpr Range heights{0, 0.99};
  return {
      "ecosizer",
      Rule::Sizes::store,
      "A central heat-pump plant for flats, with its loop tank and load shifting",
      "Ecotope's Ecosizer, version 3.0.1; checked against its own results",
      {{"occupants", number, Parameter::required, "in the building"},
       {"per_occupant", volume, "25 gal", "a day, at tap"},
       Parameter::cold(),
       Parameter::temperature("tap", "120 °F", "the supply to the building"),
       Parameter::temperature("hot", "150 °F", "the store"),
       {"sensor", share, "50 %", "the thermostat's height", heights},
       {"run_time", time, "16 h", "of the heat pump in a day", {hour, day}},
       {"defrost", share, "100 %", "of its power that is left after defrosting", range::positive_fraction},
       Parameter::word("loop", "none", "the circulation: to a tank beside the store or after it, or back to the store",
                       {"none", "parallel", "swing", "return"}),
       {"loop_flow", flow, "", "of the circulation"},
       Parameter::temperature("loop_return", "", "at which it comes back"),
       {"loop_loss", power, "", "instead of loop_flow and loop_return"},
       Parameter::word("part", "store", "which tank and heater to give, for size_by", {"store", "loop"}),
       {.name = "shed",
        .fallback = "",
        .help = "periods in which the heat pump rests, such as 16:00-21:00",
        .kind = Parameter::Kind::charging},
       {"load_up", time, "2 h", "for which it fills the store before the first shed", {units::minute, 12 * hour}},
       {"load_up_sensor", share, "20 %", "the height that starts it then", heights},
       {"cut_out_sensor", share, "10 %", "the height down to which it fills", heights},
       {"shed_sensor", share, "80 %", "the height that starts it during a shed", heights},
       {"coverage",
        share,
        "",
        "of the days on which the shed is to hold: 95 %, or all with a return or swing loop",
        {0.25, 1}}},
      [](const Arguments& given, Sizing& result) { Ecosizer(given, result).apply(); },
      false,
      {.is_for_flats = true, .takes_supply_as_tap = true}};
}

}  // namespace thermocline
