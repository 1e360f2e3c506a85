#include "engine/questions/design/appraiser.hpp"

#include <algorithm>
#include <cmath>

#include "engine/questions/margin/recommend.hpp"
#include "engine/questions/margin/varied.hpp"

namespace thermocline {
namespace {

/// That of a heater whose source is chosen, or else of the first that states one.
std::optional<double> power_of(const Scenario& scenario, const std::vector<Choice>& choices) {
  std::optional<double> first;
  for (std::size_t i = 0; i < scenario.heaters.size(); ++i) {
    const Heater& heater = scenario.heaters[i];
    if (!heater.source.is_on_demand() || std::isinf(heater.source.power.highest())) continue;
    const auto is_its = [&](const Choice& choice) {
      return choice.path.starts_with("heaters." + std::to_string(i) + ".source") ||
             choice.path.starts_with("heaters." + heater.name + ".source");
    };
    if (std::any_of(choices.begin(), choices.end(), is_its)) return heater.source.power.highest();
    if (!first) first = heater.source.power.highest();
  }
  return first;
}

}  // namespace

void Appraiser::announce(std::string stage) {
  {
    const std::lock_guard lock(mutex_);
    stage_ = std::move(stage);
  }
  report();
}

void Appraiser::report() const {
  const std::lock_guard lock(mutex_);
  if (options_->progress) options_->progress(stage_);
}

Selection Appraiser::costed(const std::vector<Offer>& offers, bool with_running_cost) const {
  Scenario scenario = read_scenario(plan_->scenario_with(offers), *cache_);
  Selection selection;
  for (std::size_t i = 0; i < offers.size(); ++i) {
    const Node& value = offers[i].value;
    selection.values.emplace_back(plan_->choices()[i].path,
                                  value.kind == Node::Kind::scalar ? value.text : to_yaml(value, true));
    selection.price += offers[i].price;
  }
  selection.cost = selection.price;
  if (scenario.has_store()) selection.volume = scenario.volume();
  selection.power = power_of(scenario, plan_->choices());
  const auto has_tariff = [](const Heater& heater) { return heater.tariff.has_value(); };
  if (!with_running_cost || !plan_->present_value() ||
      std::none_of(scenario.heaters.begin(), scenario.heaters.end(), has_tariff))
    return selection;

  double& duration = scenario.simulation.duration;
  if (kind_of(scenario.demand) == DemandKind::repeating) duration = std::max(duration, 4 * units::week);
  // One event stands for the day that it happens on.
  duration = std::max(duration, units::day);
  // The starting charge is not free: the heat that the store has lost is paid for at the run's mean price.
  const RunResult run =
      simulate(scenario, {.solver = Solver::fast, .progress = [this](double /*share*/) { report(); }});
  double for_heat = 0;
  for (const HeaterResult& heater : run.heaters)
    for_heat += heater.bill ? heater.bill->energy + heater.bill->water + heater.bill->warm_return : 0;
  const double charge = run.energy.supplied > 0 ? -for_heat * run.energy.stored_change / run.energy.supplied : 0;
  selection.yearly_cost = (*run.cost + charge) * units::year / duration;
  selection.cost += *selection.yearly_cost * *plan_->present_value();
  return selection;
}

std::optional<double> Appraiser::roughly_needed(const std::vector<Offer>& offers, const std::string& path) const {
  const Document document = plan_->scenario_with(offers);
  const MarginOptions options{
      .vary = path_to_vary(document, path), .confirm = false, .progress = [this](std::size_t /*trial*/) { report(); }};
  const Family family(document, options, *cache_);
  return rough_size(family, family.given());
}

MarginResult Appraiser::margin(const std::vector<Offer>& offers) const {
  const Document document = plan_->scenario_with(offers);
  return find_margin(document,
                     {.vary = usual_path(document, read_scenario(document, *cache_)),
                      .progress = [this](std::size_t /*trial*/) { report(); },
                      .recommend = true,
                      .threads = options_->threads},
                     *cache_);
}

}  // namespace thermocline
