#include "engine/questions/curve/sizing_curve.hpp"

#include <algorithm>
#include <cmath>

#include "engine/base/amounts.hpp"
#include "engine/base/errors.hpp"
#include "engine/questions/compare/designs.hpp"
#include "engine/questions/compare/plant_facts.hpp"
#include "engine/questions/margin/bounds.hpp"
#include "engine/questions/margin/recommend.hpp"
#include "engine/questions/margin/rounding.hpp"

namespace thermocline {
namespace {

constexpr double weakest_source = 1.3;  // times the mean load
constexpr int points_with_a_store = 10;
/// Of the power that needs no store. Above it, the store is so small that its thermostat alone sets the size.
constexpr double strongest_source = 0.45;

/// A weaker source needs no less, whatever chance has made of the rough figures on the safe side.
void raise_rough_figures(std::vector<SizingPoint>& points) {
  for (std::size_t i = points.size(); i-- > 1;) {
    const SizingPoint& stronger = points[i];
    SizingPoint& weaker = points[i - 1];
    if (stronger.demand_range && weaker.demand_range)
      weaker.demand_range->second = std::max(weaker.demand_range->second, stronger.demand_range->second);
    if (stronger.by_reliability.empty() || weaker.by_reliability.empty()) continue;
    const std::optional<SizeRange>& rarest = stronger.by_reliability.back().size;
    std::optional<SizeRange>& own = weaker.by_reliability.back().size;
    if (own && own->value > weaker.volume.value && (!rarest || rarest->value > own->value)) own = rarest;
  }
}

class CurveSearch {
 public:
  CurveSearch(const Document& document, MarginOptions options)
      : document_(&document), options_(std::move(options)), resolved_(resolve_scenario(document, cache_)) {
    if (!scenario().has_store()) throw InputError("the scenario has no tank, so it has no curve", "add a tank");
    if (scenario().demand.taps.empty())
      throw InputError("the scenario draws no water, so it has no curve", "add a demand");
    list_ = list_designs(resolved_, cache_);
    facts_.emplace(resolved_, list_.heater, cache_);
    power_ = facts_->sized->source.highest_power();
    if (!std::isfinite(power_)) power_ = heat_into_cold_store(scenario(), list_.heater);
    options_.vary = volume_path(document, scenario());
    options_.recommend = true;
    options_.refinements = 0;
    options_.also_ordinary = options_.also_without_sun = false;
  }

  SizingCurve run(std::vector<double> powers) {
    const Family endless = long_run(*document_);
    is_random_ = kind_of(endless.scenario().demand) == DemandKind::random;
    curve_ = {.name = scenario().name,
              .mean_load = mean_load(*endless.at(endless.given())) + facts_->pipe_loss,
              .reliability = wanted_reliability(endless.scenario()),
              .construction = scenario().construction(),
              .demand = endless.scenario().demand.assumed};
    add_warnings(curve_, scenario().findings);
    const std::optional<double> storeless = powers.empty() ? power_with_no_store() : std::nullopt;
    if (powers.empty()) powers = usual_powers(storeless);
    std::sort(powers.begin(), powers.end());
    powers.erase(std::unique(powers.begin(), powers.end()), powers.end());
    for (const double power : powers) add_point(power);
    raise_rough_figures(curve_.points);
    if (storeless > powers.back()) curve_.points.push_back({.power = *storeless});
    for (const Design& design : list_.designs) {
      const double power = design.is_the_plant_itself ? power_ : design.power.value_or(power_);
      const PlacedDesign placed{design.name, power, design.volume.value_or(0),
                                curve_.margin_of(power, design.volume.value_or(0)), design.is_outside_range};
      if (design.is_the_plant_itself) {
        curve_.given = placed;
      } else if (!design.loop_tank) {
        curve_.rules.push_back(placed);
      } else {
        add_warning(curve_,
                    design.name + " is not shown, as it has a loop tank of its own; \"compare\" tries that plant");
      }
    }
    return curve_;
  }

 private:
  [[nodiscard]] const Scenario& scenario() const { return resolved_.scenario; }

  [[nodiscard]] Family long_run(const Document& document) {
    const Family family(document, options_, cache_);
    return kind_of(scenario().demand) == DemandKind::event ? family : family.in_the_long_run();
  }

  Recommendation recommendation(const Document& document, const MarginOptions& options, double guess) {
    return is_random_ ? recommend_among_many(Family(document, options, cache_), guess)
                      : *find_margin(document, options, cache_).recommendation;
  }

  /// That of the plant in which `compare` tries an exchanger's rule.
  std::optional<double> power_with_no_store() {
    const Design heater{.name = {}, .is_rule = true, .volume = {}, .power = 10 * curve_.mean_load, .warnings = {}};
    MarginOptions options = options_;
    options.vary = "heaters.0.source.power";
    const std::optional<SizeRange> power =
        recommendation(with_design(*document_, scenario(), list_.heater, heater), options, *heater.power).size;
    return power ? std::optional(power->value) : std::nullopt;
  }

  [[nodiscard]] std::vector<double> usual_powers(std::optional<double> storeless) const {
    // Windows and weather leave the heater only a share of its power.
    Scenario alone = scenario();
    alone.heaters = {*facts_->sized};
    const double span = std::max(units::week, scenario().longest_period);
    const double share = heating_capacity(alone, span, power_).integral(0, span) / (span * power_);
    const double least = weakest_source * curve_.mean_load / std::clamp(share, 0.02, 1.0);
    const double most = std::max(3 * least, strongest_source * storeless.value_or(0));
    std::vector<double> powers;
    powers.reserve(points_with_a_store);
    // They lie closer where the curve is steep.
    for (int i = 0; i < points_with_a_store; ++i)
      powers.push_back(rounded_up(least * std::pow(most / least, std::pow(i / (points_with_a_store - 1.0), 1.15)),
                                  Dimension::power));
    return powers;
  }

  [[nodiscard]] Document at_power(double power) const {
    Document document = *document_;
    const std::string heater = "heaters." + std::to_string(list_.heater) + ".";
    for (const auto& [path, value] : Varied(document, resolved_, std::string(whole_plant)).at(power / power_)) {
      if (path.starts_with(heater)) document.set(path, Node::scalar(value));
    }
    return document;
  }

  void add_point(double power) {
    const Document document = at_power(power);

    const double hot = std::isfinite(facts_->hot) ? facts_->hot : 60;
    const double ideal = ideal_content(long_run(document), 1 - curve_.reliability) /
                         (scenario().water.heat_capacity() * std::max(1.0, hot - scenario().cold_water.lowest()));
    const Recommendation found = recommendation(document, options_, guess_at(power, ideal));
    if (!found.size) {
      add_warning(curve_, Finding("at {} no store within reason lasts; \"margin\" at that power says why",
                                  {amount(power, Dimension::power)}));
      return;
    }
    curve_.points.push_back({power, *found.size, found.by_reliability, found.demand_range, ideal});
  }

  /// On from the last point, or else from the ideal store.
  [[nodiscard]] double guess_at(double power, double ideal) const {
    const std::vector<SizingPoint>& points = curve_.points;
    if (points.empty() || points.back().volume.value == 0) return ideal > 0 ? 1.2 * ideal : scenario().volume();
    const SizingPoint& last = points.back();
    if (ideal > 0.5 * last.volume.value) return last.volume.value * ideal / last.ideal;
    return last.volume.value * std::pow(last.power / power, 2);
  }

  const Document* document_;
  MarginOptions options_;
  SeriesCache cache_;
  ResolvedScenario resolved_;
  DesignList list_;
  std::optional<PlantFacts> facts_;
  double power_ = 0;
  bool is_random_ = false;
  SizingCurve curve_;
};

}  // namespace

std::optional<double> SizingCurve::margin_of(double power, double volume) const {
  // The ray from the origin through the design meets the curve where store over power is the same.
  const auto above = [&](const SizingPoint& point) { return point.volume.value * power - volume * point.power; };
  const auto next =
      std::find_if(points.begin(), points.end(), [&](const SizingPoint& point) { return above(point) <= 0; });
  if (next == points.end()) return std::nullopt;
  // The curve rises all but upright to the left of its first point.
  if (next == points.begin()) return power >= next->power ? std::optional(power / next->power - 1) : std::nullopt;
  const SizingPoint& last = *std::prev(next);
  if (next->volume.value == 0)
    return power / std::lerp(last.power, next->power, above(last) / (above(last) - above(*next))) - 1;
  const auto tilt = [&](const SizingPoint& point) {
    return std::log(point.volume.value * power / (volume * point.power));
  };
  return power / (last.power * std::pow(next->power / last.power, tilt(last) / (tilt(last) - tilt(*next)))) - 1;
}

SizingCurve sizing_curve(const Document& document, const CurveOptions& options) {
  if (std::any_of(options.powers.begin(), options.powers.end(),
                  [](double power) { return !(power > 0 && power < 1e10); }))
    throw InputError("a curve's powers must be above zero", "give them as in --powers 20kW,40kW");
  return CurveSearch(document, options.search).run(options.powers);
}

}  // namespace thermocline
