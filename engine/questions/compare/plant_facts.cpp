#include "engine/questions/compare/plant_facts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/base/errors.hpp"
#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "engine/questions/compare/charging_periods.hpp"
#include "engine/simulation/run/heat_budget.hpp"

namespace thermocline {
namespace {

/// The temperature at which the plant stores its water: what a charge loop delivers, or else the cut-out.
double store_temperature(const Heater& heater) {
  const double supply = heater.source.supply.highest();
  const ChargeLoop* loop = loop_of(heater.via);
  if (loop != nullptr && (loop->charge_temperature || std::holds_alternative<ViaDirect>(heater.via)))
    return std::min(supply, loop->charge_temperature.value_or(infinity).highest());
  return heater.control.thermostat ? std::min(supply, heater.control.thermostat->off_above.highest()) : supply;
}

double mean_of(const Signal& signal, double span) { return signal.integral(0, span) / span; }

class Offers {
 public:
  Offers(const Rule& rule, Field own, Field building, const PlantFacts& facts)
      : rule_(&rule), own_(own), building_(building), facts_(&facts), scenario_(&facts.plant->scenario) {}

  void source() const {
    const Heater& heater = *facts_->sized;
    offer("hot", facts_->hot, Dimension::temperature);
    if (heater.source.lag > 0) offer("lag", heater.source.lag, Dimension::time);
    if (std::holds_alternative<ViaCoil>(heater.via)) offer("heated_by", "coil");
    using enum RuleTraits::Power;
    if (rule_->traits.power == takes_the_plants ||
        (rule_->traits.power == takes_it_with_priority && heater.control.priority))
      offer("power", heater.source.power.highest(), Dimension::power);
    if (const std::string periods = charging_periods(heater.control.allowed, *scenario_); !periods.empty())
      offer("charging", periods);
    const auto* direct = std::get_if<ViaDirect>(&heater.via);
    if (direct != nullptr && !direct->loop.charge_temperature)
      offer("charge_flow", direct->loop.flow.highest(), Dimension::flow);
    if (const auto* exchanger = std::get_if<IdealExchanger>(&scenario_->delivery);
        exchanger != nullptr && is_open("side")) {
      offer("side", "primary");
      offer("return", exchanger->return_temperature.highest(), Dimension::temperature);
    }
    if (loop_of(heater.via) != nullptr || !takes(*rule_, "store")) return;
    offer("store", "mixed");
    if (!own_["store"].is_word("mixed")) return;
    // An element's power does not fall as the store warms, which the hottest charge stands for.
    offer("charge", std::holds_alternative<ViaCoil>(heater.via) ? heater.source.supply.highest() : range::water.high,
          Dimension::temperature);
  }

  void thermostat_and_tank() const {
    if (const auto& thermostat = facts_->sized->control.thermostat) {
      // EN 12831-3's sensor calls once the share of the charge below it is spent.
      offer("sensor", std::max(share_below_sensor(*facts_->sized, scenario_->stores()), 0.01), Dimension::share);
      const double band = thermostat->off_above.highest() - thermostat->on_below.highest();
      if (band > 0) offer("differential", band, Dimension::temperature_difference);
    }
    if (scenario_->stores().front().shape.orientation == Orientation::horizontal) offer("orientation", "horizontal");
  }

  void loop() const {
    if (rule_->traits.takes_supply_as_tap) {
      const double needed =
          scenario_->delivery_temperature ? scenario_->delivery_temperature->highest() : scenario_->highest_setpoint();
      offer("tap", std::min(needed, facts_->hot), Dimension::temperature);
    }
    if (!scenario_->circulation || !(facts_->pipe_loss > 0)) return;
    offer("pipes", "circulation");
    const std::size_t returns_to = scenario_->circulation->to.tank;
    const std::size_t charged = span_of(facts_->sized->via).value_or(std::pair(Place(), Place())).second.tank;
    const bool is_beside = scenario_->stores()[returns_to].role == Role::loop;
    offer("loop", returns_to <= charged && !is_beside ? "return" : (is_beside ? "parallel" : "swing"));
    if (is_open("loop_flow")) offer("loop_loss", facts_->pipe_loss, Dimension::power);
  }

  void mean_day() const {
    offer("tap", std::min(scenario_->highest_setpoint(), facts_->hot), Dimension::temperature);
    offer("loss", facts_->pipe_loss, Dimension::power);
    const auto value = [&](std::string_view key, Dimension dimension) {
      return (building_[key].given() && !own_[key].given() ? building_ : own_)[key].quantity(dimension);
    };
    if (!is_open("daily_volume") || (!building_["flats"].given() && !own_["flats"].given())) return;
    const double cold = is_open("cold") ? mean_of(scenario_->cold_water, scenario_->simulation.duration)
                                        : value("cold", Dimension::temperature);
    offer("cold", cold, Dimension::temperature);
    const double each = mean_load(*scenario_) * units::day / value("flats", Dimension::count);
    offer("daily_volume", each / (rule_heat_capacity * (value("tap", Dimension::temperature) - cold)),
          Dimension::volume);
  }

  [[nodiscard]] bool losses(double volume) const {
    if (facts_->pipe_loss > 0 && is_open("insulation"))
      offer("fraction", facts_->demand / (facts_->demand + facts_->pipe_loss), Dimension::share);
    const bool takes_envelope = is_open("u_value") && is_open("area");
    if (!takes_envelope && !is_open("loss")) return false;
    const PlantFacts::Envelope tank = facts_->envelope_at(volume);
    const double room = mean_of(scenario_->ambient, scenario_->simulation.duration);
    const double loss = std::max(0.0, tank.ua * (facts_->hot - room)) + facts_->pipe_loss;
    if (takes_envelope && tank.ua > 0) {
      offer("area", tank.area, Dimension::area);
      offer("u_value", tank.ua / tank.area, Dimension::u_value);
      offer("ambient", room, Dimension::temperature);
    } else if (rule_->traits.balances_by_minute) {
      offer("loss", std::max(0.0, loss - scenario_->distribution_loss * facts_->demand), Dimension::power);
    } else if (loss > 0) {
      offer("loss", std::min(loss / facts_->demand, 10.0), Dimension::share);
    }
    return tank.ua > 0;
  }

 private:
  [[nodiscard]] bool is_open(std::string_view key) const {
    return takes(*rule_, key) && !building_[key].given() && !own_[key].given();
  }
  void offer(std::string_view key, double value, Dimension dimension) const {
    if (is_open(key)) (void)own_[key].or_default(value, dimension);
  }
  void offer(std::string_view key, std::string_view text) const {
    if (is_open(key)) (void)own_[key].or_default(text);
  }

  const Rule* rule_;
  Field own_;
  Field building_;
  const PlantFacts* facts_;
  const Scenario* scenario_;
};

}  // namespace

PlantFacts::PlantFacts(const ResolvedScenario& resolved, std::size_t heater, SeriesCache& cache)
    : plant(&resolved), sized(&resolved.scenario.heaters[heater]), files(&cache), hot(store_temperature(*sized)) {
  const Scenario& scenario = resolved.scenario;
  const double heat_capacity = scenario.water.heat_capacity();
  const double span = scenario.demand.duration;
  const double store = std::isfinite(hot) ? hot : 60;
  // One event stands for the day that it happens on.
  demand = Signal(heat_steps(scenario.demand, span, heat_capacity, scenario.cold_water, store)).integral(0, span) /
           std::max(span, units::day);
  pipe_loss = scenario.distribution_loss * demand;
  if (const auto& loop = scenario.circulation; loop && loop->flow.highest() > 0) {
    const double rate = loop->flow.highest() * heat_capacity;
    const double back = pipe_outlet(store, mean_of(loop->ambient, span), loop->ua, rate);
    pipe_loss +=
        mean_of(loop->running, std::max(units::week, scenario.longest_period)) * rate * std::max(0.0, store - back);
  }
}

PlantFacts::Envelope PlantFacts::envelope_at(double volume) const {
  Document document = plant->document;
  document.set(all_volumes, Node::scalar(quantity_text(volume, Dimension::volume, 12)));
  Scenario resized;
  try {
    resized = read_scenario(std::move(document), *files);
  } catch (const InputError& error) {
    if (!error.is_misfit()) throw;
    resized = plant->scenario;
  }
  Envelope sum;
  for (const Tank& tank : resized.stores()) {
    sum.ua += static_cast<double>(tank.count) * tank.ua;
    sum.area += static_cast<double>(tank.count) * Geometry(tank.shape).surface();
  }
  return sum;
}

double share_below_sensor(const Heater& heater, std::span<const Tank> tanks) {
  const Thermostat& thermostat = *heater.control.thermostat;
  const auto [low, high] = *span_of(heater.via);
  double below = 0;
  double whole = 0;
  for (std::size_t i = low.tank; i <= high.tank; ++i) {
    if (!are_joined(tanks, low.tank, i)) continue;
    whole += tanks[i].total_volume();
    if (i <= thermostat.sensor_tank)
      below += tanks[i].total_volume() * (i < thermostat.sensor_tank ? 1 : thermostat.sensor);
  }
  return low.tank == high.tank ? thermostat.sensor : below / whole;
}

bool takes(const Rule& rule, std::string_view input) {
  return std::any_of(rule.parameters.begin(), rule.parameters.end(),
                     [&](const Parameter& parameter) { return parameter.name == input; });
}

bool offer_plant_values(const Rule& rule, Field own, Field building, const PlantFacts& facts, double volume) {
  if (rule.sizes != Rule::Sizes::store || !facts.plant->scenario.has_store()) return false;
  const Offers offers(rule, own, building, facts);
  if (rule.traits.takes_the_mean_day) offers.mean_day();
  offers.source();
  offers.thermostat_and_tank();
  offers.loop();
  return !rule.traits.takes_the_mean_day && offers.losses(volume);
}

}  // namespace thermocline
