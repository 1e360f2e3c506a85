#include "models/routes/route.hpp"

#include <algorithm>
#include <cmath>

#include "models/exchangers/immersed_coil.hpp"
#include "models/numerics/root.hpp"

namespace thermocline {
namespace {

/// A modulating pump turns down to this share of its highest flow, and a valve to this share before it shuts.
constexpr double least_pump_speed = 0.01;
constexpr double least_opening = 1e-6;

class ElementRoute final : public Route {
 public:
  ElementRoute(const ViaElement& via, const Site& site) : node_(site.grid.node_at(via.at)) {}

  Duty heat(const ActiveSource& source, const double* temperature, Store& store) override {
    const double power = source.capacity(temperature[node_]);
    constexpr double small_lift = 20;  // K, over which a heat pump's COP may halve
    store.add_heat(node_, power, std::holds_alternative<HeatPump>(*source.conversion) ? power / small_lift : 0);
    return {.heat = power, .supply = temperature[node_]};
  }

 private:
  std::size_t node_;
};

/// A route through which the source sends a flow, so that a district-heating valve can throttle it.
class FlowRoute : public Route {
 public:
  Duty heat(const ActiveSource& source, const double* temperature, Store& store) final {
    const double full = heat_capacity_ * flow_();
    if (!(full > 0)) return {};
    const auto* network = std::get_if<DistrictHeating>(source.conversion);
    const Duty duty =
        network != nullptr ? throttle(*network, source, temperature, full) : operate(source, temperature, full);
    if (duty.rate > 0) apply(duty, temperature, store);
    return duty;
  }

 protected:
  FlowRoute(const Signal& flow, const Site& site)
      : flow_(site.inputs.watch(flow)), heat_capacity_(site.water.heat_capacity()) {}

  /// The operating point with at most `rate` through the source.
  virtual Duty operate(const ActiveSource& source, const double* temperature, double rate) = 0;
  /// Adds the latest operating point to the store.
  virtual void apply(const Duty& duty, const double* temperature, Store& store) const = 0;

  [[nodiscard]] double heat_capacity() const { return heat_capacity_; }

 private:
  Duty throttle(const DistrictHeating& network, const ActiveSource& source, const double* temperature, double full) {
    const double widest = std::min(full, network.max_rate);
    Duty duty;
    double latest = 0;
    // In kelvin, by how much the worse of the two limits is exceeded.
    const auto excess = [&](double opening) {
      duty = operate(source, temperature, opening * widest);
      latest = opening;
      return std::max((duty.heat - source.now.power) / widest,
                      duty.return_temperature() + DistrictHeating::valve_band * opening - network.max_return);
    };
    const double opening = clamped_root(excess, least_opening, 1, 1e-6);
    if (opening <= least_opening) return {};
    return opening == latest ? duty : operate(source, temperature, opening * widest);
  }

  Reading flow_;
  double heat_capacity_;
};

/// The tank's side of a charge loop.
struct LoopEnds {
  LoopEnds(const ChargeLoop& loop, const Site& site)
      : from(site.grid.drain(loop.from)),
        to(site.grid.loop_port(loop.to)),
        modulates(loop.charge_temperature.has_value()),
        target(site.inputs.watch(loop.charge_temperature.value_or(0.0))) {}

  Drain from;
  Port to;
  bool modulates;
  Reading target;
};

class DirectRoute final : public FlowRoute {
 public:
  DirectRoute(const ViaDirect& via, const Site& site) : FlowRoute(via.loop.flow, site), ends_(via.loop, site) {}

 private:
  Duty operate(const ActiveSource& source, const double* temperature, double rate) override {
    const double cold = temperature[ends_.from.node];
    if (ends_.modulates) {
      const double hot = std::min(ends_.target(), source.now.supply);
      rate = std::clamp(source.rate_heated(cold, hot), least_pump_speed * rate, rate);
    }
    return source.serve({rate, cold, rate});
  }

  void apply(const Duty& duty, const double* /*temperature*/, Store& store) const override {
    store.add_passage(ends_.to, ends_.from, duty.rate, duty.supply);
  }

  LoopEnds ends_;
};

class CoilRoute final : public FlowRoute {
 public:
  CoilRoute(const ViaCoil& via, const Site& site) : FlowRoute(via.flow, site), coil_(via.coil, site.grid, site.water) {}

 private:
  Duty operate(const ActiveSource& source, const double* temperature, double rate) override {
    return source.serve(
        coil_.uptake(temperature, rate, [&](const Uptake& trial) { return source.serve(trial).supply; }));
  }

  void apply(const Duty& duty, const double* temperature, Store& store) const override {
    coil_.apply(temperature, duty.supply, store);
  }

  ImmersedCoil coil_;
};

class ExchangerRoute final : public FlowRoute {
 public:
  ExchangerRoute(const ViaExchanger& via, const Site& site)
      : FlowRoute(via.primary_flow, site),
        exchanger_(via.exchanger),
        ends_(via.loop, site),
        charge_flow_(site.inputs.watch(via.loop.flow)) {}

 private:
  Duty operate(const ActiveSource& source, const double* temperature, double rate) override {
    const double cold = temperature[ends_.from.node];
    const double full = heat_capacity() * charge_flow_();
    if (!(full > 0)) return {};
    Duty duty;
    const auto too_cool = [&](double charge_rate) {
      charge_rate_ = charge_rate;
      duty = source.serve({exchanger_.conductance(rate, charge_rate), cold, rate});
      return ends_.target() - (cold + duty.heat / charge_rate);
    };
    const double wanted = ends_.modulates ? clamped_root(too_cool, least_pump_speed * full, full, 1e-6) : full;
    if (!ends_.modulates || wanted != charge_rate_) too_cool(wanted);
    return duty;
  }

  void apply(const Duty& duty, const double* temperature, Store& store) const override {
    store.add_passage(ends_.to, ends_.from, charge_rate_, temperature[ends_.from.node] + duty.heat / charge_rate_);
  }

  PlateExchanger exchanger_;
  LoopEnds ends_;
  Reading charge_flow_;
  double charge_rate_ = 0;
};

}  // namespace

std::unique_ptr<Route> make_route(const Via& via, const Site& site) {
  if (const auto* element = std::get_if<ViaElement>(&via)) return std::make_unique<ElementRoute>(*element, site);
  if (const auto* direct = std::get_if<ViaDirect>(&via)) return std::make_unique<DirectRoute>(*direct, site);
  if (const auto* coil = std::get_if<ViaCoil>(&via)) return std::make_unique<CoilRoute>(*coil, site);
  return std::make_unique<ExchangerRoute>(std::get<ViaExchanger>(via), site);
}

}  // namespace thermocline
