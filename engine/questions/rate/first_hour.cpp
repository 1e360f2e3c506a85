#include <algorithm>

#include "engine/questions/rate/test_bench.hpp"

namespace thermocline {
namespace {

constexpr double end_of_test = units::hour;
constexpr double tick = 1;

struct Drawn {
  double volume = 0;
  double mean = 0;
  double lowest = infinity;
};

class FirstHour {
 public:
  explicit FirstHour(const TestBench& bench)
      : bench_(&bench),
        flow_((bench.plant.volume() < 20 * units::us_gallon ? 1.5 : 3) * units::us_gallon / units::minute),
        drawing_(bench.drawing(flow_)),
        state_(bench.charged) {}

  std::optional<double> run() {
    Drawn last = draw(std::nullopt);
    if (state_.time >= end_of_test) return std::nullopt;
    double total = last.volume;
    while (recover()) {
      last = draw(std::nullopt);
      total += last.volume;
      if (state_.time >= end_of_test) return total;
    }
    // A last draw is forced. It ends where the one before did, and counts for as much as it is warmer than that.
    const Drawn forced = draw(last.lowest);
    return total +
           forced.volume * std::clamp((forced.mean - last.lowest) / std::max(last.mean - last.lowest, 1e-9), 0.0, 1.0);
  }

 private:
  /// Until the outlet has fallen to `floor`, or else by 15 °F from its peak.
  Drawn draw(std::optional<double> floor) {
    constexpr double fall = 15 / units::fahrenheit_per_kelvin;
    const double began = state_.time;
    Run run(drawing_, state_.as_start_at(began), bench_->options);
    const double per_kelvin = flow_ * drawing_.water.heat_capacity();
    double heat = 0;
    double peak = -infinity;
    double outlet = infinity;
    while (outlet > floor.value_or(peak - fall) && run.time() < began + end_of_test) {
      run.advance_to(run.time() + tick);
      const double delivered = run.result().energy.delivered;
      outlet = drawing_.cold_water.lowest() + (delivered - heat) / (per_kelvin * tick);
      heat = delivered;
      peak = std::max(peak, outlet);
    }
    state_ = run.state();
    const double length = state_.time - began;
    return {flow_ * length, drawing_.cold_water.lowest() + heat / (per_kelvin * length), outlet};
  }

  /// Until the first thermostat that has called cuts out. False if the hour ends first.
  bool recover() {
    Run run(bench_->plant, state_.as_start_at(state_.time), bench_->options);
    while (run.time() < end_of_test) {
      const std::vector<ControlMemory> before = state_.controls;
      run.advance_to(std::min(run.time() + tick, end_of_test));
      state_ = run.state();
      for (std::size_t i = 0; i < before.size(); ++i) {
        if (before[i].running && !state_.controls[i].calling) return true;
      }
    }
    return false;
  }

  const TestBench* bench_;
  double flow_;
  Scenario drawing_;
  RunState state_;
};

}  // namespace

std::optional<double> first_hour_rating(const TestBench& bench) { return FirstHour(bench).run(); }

}  // namespace thermocline
