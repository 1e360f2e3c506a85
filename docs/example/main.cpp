// Sizes a store by the DS 439 closed form, simulates it, and finds the volume that it really needs.
#include <iostream>
#include <thermocline/thermocline.hpp>

namespace tc = thermocline;

int main() {
  try {
    const tc::Sizing sizing = tc::size("ds439-store", {"side=secondary", "charge_flow=50 l/h"});
    const double litres = *sizing.volume / tc::units::litre;

    tc::Document document = tc::Document::parse(R"(
      heaters:
        - source: {type: heat-pump, supply: 60 °C, capacity: 10 kW, cop: 4}
          via: {type: direct, flow: 50 l/h}
          control: always
      demand: {standard: ds439-peak}
    )");
    document.set("tank.volume=" + std::to_string(litres) + " l");

    const tc::RunResult run = tc::simulate(tc::read_scenario(document));
    std::cout << "The rule gives " << litres << " l, which " << (run.verdict.holds ? "holds" : "fails") << ".\n";
    if (const auto required = tc::find_margin(document).required) {
      std::cout << "The taps need " << *required / tc::units::litre << " l.\n";
    }
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
