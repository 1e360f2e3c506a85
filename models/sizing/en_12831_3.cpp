#include <algorithm>
#include <cmath>
#include <utility>

#include "models/sizing/curves.hpp"

namespace thermocline {
namespace {

using enum Dimension;

/// The standard's minute-by-minute balance of the heat in a store.
class MinuteBalance {
 public:
  MinuteBalance(const Arguments& given, double source_power)
      : power_(source_power),
        mixed_(given.word("store") == "mixed"),
        sensor_(given.get("sensor")),
        lag_(given.get("lag")),
        loss_(given.get("loss")),
        usable_(rule_heat_capacity * given.get("load_factor")),
        full_rise_(given.rise("cold", "hot")),
        tap_rise_(mixed_ ? given.rise("cold", "tap") : 0),
        charge_rise_(mixed_ ? given.rise("cold", "charge") : infinity) {
    SignalCursor demand{Signal(given.demand)};
    for (double now = 0; now < given.demand_duration;) {
      const double end = std::min(static_cast<double>(minutes_.size() + 1) * units::minute, given.demand_duration);
      double heat = 0;
      for (; now < end; demand.advance_to(now)) {
        const double next = std::min(demand.next_change(), end);
        heat += demand.value() * (next - std::exchange(now, next));
      }
      minutes_.push_back(heat);
    }
  }

  [[nodiscard]] double full(double store_volume) const { return store_volume * usable_ * full_rise_; }
  [[nodiscard]] double cut_in(double store_volume) const { return full(store_volume) * (1 - sensor_); }
  [[nodiscard]] double least(double store_volume) const {
    return store_volume * usable_ * (1 - sensor_ / 2) * tap_rise_;
  }

  [[nodiscard]] bool holds(double store_volume) const {
    const double top = full(store_volume);
    double heat = top;
    double called_for = -1;  // seconds since the sensor called; negative while it does not
    for (const double drawn : minutes_) {
      if (called_for < 0 && heat <= cut_in(store_volume)) called_for = 0;
      const double mean_rise = heat / (store_volume * usable_);
      const double gain = called_for >= lag_ ? power_ * std::max(0.0, 1 - mean_rise / charge_rise_) : 0;
      heat = std::min(top, heat + (gain - loss_) * units::minute - drawn);
      if (heat < least(store_volume)) return false;
      if (called_for >= 0) called_for = heat >= top ? -1 : called_for + units::minute;
    }
    return true;
  }

 private:
  std::vector<double> minutes_;
  double power_;
  bool mixed_;
  double sensor_;
  double lag_;
  double loss_;
  double usable_;
  double full_rise_;
  double tap_rise_;
  double charge_rise_;
};

/// Comes down from a store that could do without a source, so that the answer lies above every size seen to fail.
/// The thermostat's timing makes narrow bands of sizes fail, so the steps are as small as the demand's length allows.
double smallest_volume(const MinuteBalance& balance, double ample, double duration) {
  const double shrink = 1 - std::clamp(0.05 * duration / units::year, 0.002, 0.05);
  constexpr double tiny = 1e-4;
  double holding = ample;
  while (holding > tiny && balance.holds(holding * shrink)) holding *= shrink;
  for (double failing = holding * shrink; holding > tiny && holding - failing > 1e-5 * holding;) {
    const double middle = (holding + failing) / 2;
    (balance.holds(middle) ? holding : failing) = middle;
  }
  return holding;
}

void apply_en_12831_3(const Arguments& given, Sizing& result) {
  constexpr double longest_demand = 5 * units::year;
  if (given.demand_duration > longest_demand)
    throw RuleError("demand", "is longer than the 5 years that this rule takes");
  if (given.word("store") == "mixed") (void)given.rise("tap", "hot");
  const MinuteBalance balance(given, given.get("power"));
  const double drawn = result.step("demand_heat", "over the whole demand",
                                   Signal(given.demand).integral(0, given.demand_duration), energy);
  const double needed = drawn + given.get("loss") * given.demand_duration;
  const double ample = needed / (balance.full(1) - balance.least(1));
  const double found = smallest_volume(balance, 1.001 * ample, given.demand_duration);
  result.volume = result.step("volume", "from which on the heat never falls below least_heat", found, volume);
  result.step("full_heat", "volume × ρc × (hot − cold) × load_factor", balance.full(found), energy);
  result.step("cut_in_heat", "full_heat × (1 − sensor)", balance.cut_in(found), energy);
  result.step("least_heat", "volume × ρc × (1 − sensor/2) × (tap − cold) × load_factor; 0 for a charged store",
              balance.least(found), energy);
  result.power = given.get("power");
  add_warning(result,
              "the defaults of load_factor, tap and charge are unconfirmed: no public source for them was found");
  if (balance.cut_in(1) <= balance.least(1)) {
    add_warning(
        result,
        "cut_in_heat is not above least_heat, so the source starts too late to count; lower sensor, or raise hot");
  }
  if (given.get("power") * given.demand_duration < needed) {
    add_warning(result,
                "the source gives less than demand and loss take, so the store would not be full for a second pass");
  }
}

}  // namespace

Rule en_12831_3_rule() {
  return {
      "en-12831-3",
      Rule::Sizes::store,
      "The smallest store that passes the European minute-by-minute balance at a given power",
      "EN 12831-3, second hand from a design tool's report",
      {{.name = "demand",
        .fallback = Parameter::required,
        .help = "a standard's name, or any demand as in a scenario",
        .kind = Parameter::Kind::demand},
       {"power", power, Parameter::required, "of the source"},
       Parameter::word("store", "charged", "charged in layers from outside, or mixed by a coil", {"charged", "mixed"}),
       {"sensor", share, "50 %", "the thermostat's height", range::positive_fraction},
       {"lag", time, "4 min", "from the thermostat's call to the first heat, as a public implementation has it",
        range::not_negative},
       {"load_factor", share, "100 %", "f_l, the share of the volume that is charged (unconfirmed)",
        range::positive_fraction},
       {"loss", power, "0 W", "of store and pipes together", range::not_negative},
       Parameter::temperature("hot", "60 °C", "the full store"),
       Parameter::temperature("tap", "40 °C", "the least that may be drawn from a mixed store (unconfirmed)"),
       Parameter::temperature("charge", "70 °C", "that heats a mixed store's coil (unconfirmed)"),
       Parameter::cold()},
      apply_en_12831_3,
      false,
      {.power = RuleTraits::Power::takes_the_plants, .balances_by_minute = true}};
}

}  // namespace thermocline
