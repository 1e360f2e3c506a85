// Ratings by simulated test, and the choice of a design.
#include "engine/questions/design/design.hpp"

#include <cmath>

#include "engine/questions/rate/rate.hpp"
#include "tests/support.hpp"

namespace thermocline::test {
namespace {

using units::litre;

TEST(Rating, V40LiesBetweenAMixedAndALayeredStore) {
  EXPECT_NEAR(*rate(plain_tank({}), {Solver::cvode}).v40 / litre, 133.3, 0.1);
  // The front that the grid smears holds a little water that is just too cool.
  const Ratings layered = rate(plain_tank({"tank.nodes=1000", "tank.inlet_mixing=none"}), {Solver::fast});
  EXPECT_NEAR(*layered.v40 / litre, 333.3, 1.5);
}

TEST(Rating, AMixedStoreGivesItsFirstHourByHand) {
  // From 125 °F over mains of 58 °F, the outlet is 15 °F down after V ln(67/52). No heat comes to allow a second draw.
  EXPECT_NEAR(*rate(plain_tank({})).first_hour / litre, 200 * std::log(67.0 / 52), 0.4);
}

TEST(Rating, StandingLossIsAt45Kelvin) {
  const Ratings ratings = rate(plain_tank({"tank.loss={ua: 1.2 W/K}"}), {Solver::fast});
  EXPECT_NEAR(*ratings.standing_loss, 54, 0.01);
  EXPECT_EQ(ratings.loss_class, "B");  // 43.9 to 61.4 W for 200 l, by Regulation (EU) 812/2013
}

TEST(Rating, TheCycleAndTheNumberAreTheLargestThatHold) {
  const Overrides plant{"tank.nodes=12", "heaters=[{source: {type: electric, power: 3 kW}}]"};
  const Ratings ratings = rate(plain_tank(plant), {Solver::fast});
  const auto holds = [&](const std::string& demand, const std::string& duration) {
    Overrides all = plant;
    all.insert(all.end(), {"demand=" + demand, "simulation.duration=" + duration});
    return run(plain_tank(all)).verdict.holds;
  };
  EXPECT_EQ(ratings.eu_cycle, "eu-xl");
  EXPECT_TRUE(holds("eu-xl", "5 d"));
  EXPECT_FALSE(holds("eu-xxl", "5 d"));
  const auto period = [&](double factor) {
    return "{standard: din-4708, demand_number: " + std::to_string(factor * *ratings.performance_number) + "}";
  };
  EXPECT_TRUE(holds(period(0.98), "1 d"));
  EXPECT_FALSE(holds(period(1.03), "1 d"));
}

const std::string household =
    "{tank: {volume: 200 l, nodes: 8}, demand: {standard: eu-l}, simulation: {duration: 28 d}, heaters: [{source: "
    "{type: electric, power: 2 kW}, "
    "control: {on_below: 55 C, off_above: 60 C}, tariff: {per_kWh: {daily: {'06:00': 0.32, '22:00': 0.18}}}}]}";

Document design_of(const std::string& choices) {
  return Document::parse("{scenario: " + household + ", " + choices + "}");
}

/// Every combination through `margin`, with ten years' running costs or none.
std::vector<std::string> cheapest_by_brute_force(double years) {
  double least = infinity;
  std::vector<std::string> best;
  for (const auto& [volume, tank_price] : {std::pair("100 l", 400), {"160 l", 480}, {"300 l", 760}}) {
    for (const auto& [power, element_price] : {std::pair("1 kW", 30), {"3 kW", 55}}) {
      for (const std::string window : {"00:00-24:00", "22:00-06:00"}) {
        Document plant = Document::parse(household);
        plant.set(std::string("tank.volume=") + volume);
        plant.set(std::string("heaters.0.source.power=") + power);
        plant.set("heaters.0.control.windows=" + window);
        const double cost = tank_price + element_price + years * *run(plant).cost * 365 / 28;
        if (cost >= least || !find_margin(plant, {.recommend = true}).is_enough()) continue;
        least = cost;
        best = {volume, power, window};
      }
    }
  }
  return best;
}

TEST(Design, FindsWhatBruteForceFinds) {
  const std::string choices =
      "choose: {tank.volume: {100 l: 400, 160 l: 480, 300 l: 760}, heaters.0.source.power: {1 kW: 30, 3 kW: 55}, "
      "heaters.0.control.windows: [00:00-24:00, 22:00-06:00]}";
  std::vector<std::vector<std::string>> winners;
  for (const double years : {0, 10}) {
    const DesignResult found = find_design(design_of(choices + (years > 0 ? ", life: 10 years" : "")), {.threads = 2});
    ASSERT_TRUE(found.best);
    std::vector<std::string>& values = winners.emplace_back();
    for (const auto& [path, value] : found.best->values) values.push_back(value);
    EXPECT_EQ(values, cheapest_by_brute_force(years));
    EXPECT_EQ(found.best->cost == found.best->price, years == 0);
  }
  EXPECT_NE(winners[0], winners[1]);
}

TEST(Design, TakesFromARangeJustWhatIsRecommended) {
  const DesignResult found =
      find_design(design_of("choose: {tank.volume: {from: 50 l, to: 400 l, step: 10 l, price: 2, per: 1 l}}"));
  const double needed = *find_margin(Document::parse(household), {.recommend = true}).recommended();
  EXPECT_NEAR(*found.best->volume / litre, 10 * std::ceil(needed / litre / 10), 1e-6);
  EXPECT_NEAR(found.best->cost, 2 * *found.best->volume / litre, 1e-6);
}

TEST(Design, DiscountsTheYearsOfItsLife) {
  const Selection best =
      *find_design(design_of("choose: {tank.volume: {300 l: 700}}, life: 15 years, discount: 4 %")).best;
  EXPECT_NEAR((best.cost - 700) / *best.yearly_cost, 11.1184, 1e-4);
}

TEST(Design, SaysWhatIsMissingIfNothingHolds) {
  const DesignResult found = find_design(design_of("choose: {tank.volume: {20 l: 100, 40 l: 200}}"));
  EXPECT_FALSE(found.best);
  EXPECT_TRUE(has(found.reason, "the nearest is tank.volume 40 l, and there tank.volume would have to be"));
}

TEST(Design, RefusesAChoiceThatIsNoKey) {
  EXPECT_TRUE(has(refusal([] { (void)find_design(design_of("choose: {tank.volum: [100 l]}")); }), "did you mean"));
}

}  // namespace
}  // namespace thermocline::test
