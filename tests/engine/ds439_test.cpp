// The upwind volumes come from two independent programs that agree to 0.1 l; the others from a third, to about 1 l.
#include "engine/questions/margin/margin.hpp"
#include "tests/support.hpp"

namespace thermocline::test {
namespace {

struct Threshold {
  int nodes;
  double secondary;
  double primary;
};

const std::vector<Threshold> upwind{
    {1, 273.3, 476.8}, {2, 160.0, 267.5}, {6, 99.1, 163.6}, {12, 85.9, 140.4}, {50, 75.2, 120.4}};

double required_litres(const std::string& side, const Overrides& overrides, Solver solver = Solver::fast) {
  return *find_margin(example("ds439-" + side, overrides), {.solver = solver, .confirm = false}).required /
         units::litre;
}

class Ds439 : public OnBothSolvers {};
RUN_ON_BOTH_SOLVERS(Ds439);

TEST_P(Ds439, FailsOnePercentBelowEachUpwindVolumeAndHoldsOnePercentAbove) {
  for (const Threshold& row : upwind) {
    for (const auto& [side, litres] : {std::pair{"secondary", row.secondary}, {"primary", row.primary}}) {
      for (const double factor : {0.99, 1.01}) {
        const Document document = example(
            std::string("ds439-") + side,
            {"tank.nodes=" + std::to_string(row.nodes), "tank.volume=" + std::to_string(factor * litres) + " l"});
        EXPECT_EQ(run(document, GetParam()).verdict.holds, factor > 1) << side << ", " << row.nodes << " nodes";
      }
    }
  }
}

TEST_P(Ds439, SearchFindsTheUpwindVolumes) {
  for (const Threshold& row : upwind) {
    const Overrides grid{"tank.nodes=" + std::to_string(row.nodes)};
    EXPECT_NEAR(required_litres("secondary", grid, GetParam()) / row.secondary, 1, 0.0025);
    EXPECT_NEAR(required_litres("primary", grid, GetParam()) / row.primary, 1, 0.0025);
  }
}

TEST_P(Ds439, LimitedSchemeConvergesWithoutNewExtremes) {
  for (const Threshold& row : std::vector<Threshold>{{20, 72.6, 115.4}, {50, 70.2, 110.9}, {200, 69.2, 108.8}}) {
    const Overrides model{"tank.nodes=" + std::to_string(row.nodes), "tank.advection=limited",
                          "water.conductivity=0.6 W/(m K)"};
    EXPECT_NEAR(required_litres("secondary", model, GetParam()), row.secondary, 0.3);
    EXPECT_NEAR(required_litres("primary", model, GetParam()), row.primary, 0.3);
    const Trace found(example("ds439-secondary", model), GetParam());
    const double noise = GetParam() == Solver::fast ? 1e-9 : 2e-3;
    EXPECT_GE(found.coldest(), 10 - noise);
    EXPECT_LE(found.hottest(), 60 + noise);
  }
}

TEST(Ds439Mixing, MixedZoneAddsTheKnownLitres) {
  for (const Threshold& row : std::vector<Threshold>{
           {0, 70.5, 111.1}, {10, 72.8, 115.4}, {20, 77.3, 123.6}, {30, 83.3, 134.0}, {40, 91.8, 147.5}}) {
    const Overrides model{"tank.nodes=100", "tank.advection=limited", "water.conductivity=1.5 W/(m K)",
                          "tank.loss.ua=1.2 W/K", "tank.inlet_mixing={zone: " + std::to_string(row.nodes) + " %}"};
    EXPECT_NEAR(required_litres("secondary", model), row.secondary, 1);
    EXPECT_NEAR(required_litres("primary", model), row.primary, 1);
  }
}

}  // namespace
}  // namespace thermocline::test
