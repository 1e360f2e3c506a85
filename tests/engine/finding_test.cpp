#include "models/finding.hpp"

#include "engine/base/amounts.hpp"
#include "engine/base/errors.hpp"
#include "tests/support.hpp"

namespace thermocline::test {
namespace {

Amount in_gallons(const Amount& given) {
  return given.unit == "l" ? fixed_amount(given.number / 3.785, "gal", 0) : given;
}

TEST(Finding, ConvertsItsQuantitiesAndNeverItsWords) {
  const Finding finding =
      Finding("{} holds {}", {"the tank \"300 l\"", amount(0.3785, Dimension::volume)}).about("a 5 l.yaml");
  EXPECT_EQ(finding.text(), "a 5 l.yaml: the tank \"300 l\" holds 378.5 l");
  EXPECT_EQ(finding.text(in_gallons), "a 5 l.yaml: the tank \"300 l\" holds 100 gal");
}

TEST(Finding, TakesBracesInAValueAsText) { EXPECT_EQ(Finding("{} and {}", {"{}", "b"}).text(), "{} and b"); }

TEST(Finding, KeepsItsGistWhileItsFiguresChange) {
  EXPECT_EQ(Finding("below {}", {degrees(45)}).gist(), Finding("below {}", {degrees(50)}).about("x").gist());
  EXPECT_NE(Finding("below {}", {degrees(45)}).gist(), Finding("above {}", {degrees(45)}).gist());
}

TEST(Finding, IsStoredWhole) {
  const std::vector<Finding> findings{Finding("from {} to {}", {degrees(45).bare(), degrees(50)}).about("rule")};
  EXPECT_EQ(texts_of(restored_findings(stored_findings(findings))), std::vector<std::string>{"rule: from 45 to 50 °C"});
  EXPECT_TRUE(restored_findings("[1]").empty());
}

bool is_misfit(const std::string& tank) {
  try {
    (void)read_scenario(Document::parse("{simulation: {duration: 1 h}, tank: " + tank + "}"));
  } catch (const InputError& error) {
    return error.is_misfit();
  }
  throw std::logic_error("it was read");
}

TEST(InputError, TellsASizeThatCannotBeBuiltFromAFaultyFile) {
  EXPECT_TRUE(is_misfit("{volume: 100 l, height: 1 m, inlet: 1.5 m}"));
  EXPECT_FALSE(is_misfit("{volume: 100 kW}"));
  EXPECT_FALSE(is_misfit("{volume: 100 l, hieght: 1 m}"));
  EXPECT_FALSE(is_misfit("{height: 1 m}"));
}

}  // namespace
}  // namespace thermocline::test
