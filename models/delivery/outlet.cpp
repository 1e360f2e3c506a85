#include "models/delivery/outlet.hpp"

#include <algorithm>

#include "models/exchangers/immersed_coil.hpp"
#include "models/numerics/root.hpp"

namespace thermocline {
namespace {

/// The primary flow of a real exchanger that hands the taps just the heat that they take.
Duty throttled_duty(const PlateExchanger& exchanger, const OpenTaps& taps, double heat, double hot, double max_rate) {
  const double rate =
      hot > taps.cold ? exchanger.primary_rate_for(heat / (hot - taps.cold), taps.rate, max_rate) : max_rate;
  return {heat, hot, rate};
}

/// An outlet that takes water from the tank, and hands as much back at the inlet.
class PipedOutlet : public Outlet {
 protected:
  PipedOutlet(const Tank& tank, const Grid& grid)
      : inlet_(grid.supply_port(tank.inlet)), drain_(grid.drain(tank.outlet)) {}

  [[nodiscard]] double hot(const double* temperature) const { return temperature[drain_.node]; }
  void pass(double rate, double inflow, Store& store) const { store.add_passage(inlet_, drain_, rate, inflow); }

 private:
  Port inlet_;
  Drain drain_;
};

class ValveOutlet final : public PipedOutlet {
 public:
  ValveOutlet(const Tank& tank, const Grid& grid, bool blends) : PipedOutlet(tank, grid), blends_(blends) {}

  double supply(const OpenTaps& /*taps*/, const double* temperature) override { return hot(temperature); }

  Service serve(const OpenTaps& taps, const double* temperature, Store& store) override {
    const double outflow = hot(temperature);
    const double rate = blends_ ? taps.hot_rate(outflow) : taps.rate;
    pass(rate, taps.cold, store);
    return {outflow, {rate * (outflow - taps.cold), outflow, rate}};
  }

 private:
  bool blends_;
};

class IdealExchangerOutlet final : public PipedOutlet {
 public:
  IdealExchangerOutlet(const IdealExchanger& design, const Tank& tank, const Site& site)
      : PipedOutlet(tank, site.grid),
        return_(site.inputs.watch(design.return_temperature)),
        approach_(design.approach) {}

  double supply(const OpenTaps& taps, const double* temperature) override {
    return std::max(hot(temperature) - approach_, taps.cold);
  }

  Service serve(const OpenTaps& taps, const double* temperature, Store& store) override {
    const double best = supply(taps, temperature);
    const double heat = taps.heat(best);
    // A spent store cannot keep the stated return temperature: the pump stops at twice the taps' flow.
    const double drop = std::max(hot(temperature) - std::max(return_(), taps.cold), heat / (2 * taps.rate));
    const Duty duty{heat, hot(temperature), heat > 0 ? heat / drop : 0};
    pass(duty.rate, duty.return_temperature(), store);
    return {best, duty};
  }

 private:
  Reading return_;
  double approach_;
};

class RealExchangerOutlet final : public PipedOutlet {
 public:
  RealExchangerOutlet(const RealExchanger& design, const Tank& tank, const Site& site)
      : PipedOutlet(tank, site.grid),
        exchanger_(design.exchanger),
        max_rate_(design.max_flow * site.water.heat_capacity()) {}

  double supply(const OpenTaps& taps, const double* temperature) override {
    if (taps.rate <= 0) return hot(temperature);
    return taps.cold + exchanger_.conductance(max_rate_, taps.rate) / taps.rate * (hot(temperature) - taps.cold);
  }

  Service serve(const OpenTaps& taps, const double* temperature, Store& store) override {
    const double best = supply(taps, temperature);
    const Duty duty = throttled_duty(exchanger_, taps, taps.heat(best), hot(temperature), max_rate_);
    pass(duty.rate, duty.return_temperature(), store);
    return {best, duty};
  }

 private:
  PlateExchanger exchanger_;
  double max_rate_;
};

class CoilOutlet final : public Outlet {
 public:
  CoilOutlet(const Coil& coil, const Site& site)
      : coil_(coil, site.grid, site.water), end_(site.grid.node_at(coil.to)) {}

  double supply(const OpenTaps& taps, const double* temperature) override {
    return taps.rate > 0 ? taps.cold + heat_at(taps.rate, taps.cold, temperature) / taps.rate : temperature[end_];
  }

  Service serve(const OpenTaps& taps, const double* temperature, Store& store) override {
    const double best = supply(taps, temperature);
    const double wanted = taps.heat(best);
    if (wanted == 0) return {best, {}};
    // The valve sends through the coil only the flow that picks up the heat wanted.
    const auto excess = [&](double rate) { return heat_at(rate, taps.cold, temperature) / wanted - 1; };
    const double rate = clamped_root(excess, 1e-6 * taps.rate, taps.rate, 1e-9);
    const double heat = heat_at(rate, taps.cold, temperature);
    coil_.apply(temperature, taps.cold, store);
    return {best, {heat, taps.cold + heat / rate, rate}};
  }

 private:
  double heat_at(double rate, double cold, const double* temperature) {
    const Uptake uptake = coil_.uptake(temperature, rate, [cold](const Uptake&) { return cold; });
    return uptake.conductance * (uptake.temperature - cold);
  }

  ImmersedCoil coil_;
  std::size_t end_;
};

class InstantaneousOutlet final : public Outlet {
 public:
  InstantaneousOutlet(const Instantaneous& design, const ActiveSource& source, const Water& water)
      : through_(design.through),
        source_(&source),
        network_(std::get_if<DistrictHeating>(source.conversion)),
        max_rate_(through_ ? through_->max_flow * water.heat_capacity() : infinity) {
    if (network_ != nullptr) max_rate_ = std::min(max_rate_, network_->max_rate);
  }

  double supply(const OpenTaps& taps, const double* /*temperature*/) override {
    return taps.rate > 0 ? taps.cold + best_duty(taps).heat / taps.rate : source_->now.supply;
  }

  Service serve(const OpenTaps& taps, const double* /*temperature*/, Store& /*store*/) override {
    const Duty best = best_duty(taps);
    const double reached = taps.cold + best.heat / taps.rate;
    const double heat = taps.heat(reached);
    if (through_) return {reached, throttled_duty(through_->exchanger, taps, heat, best.supply, max_rate_)};
    return {reached, {heat, taps.cold + heat / taps.rate, taps.rate}};
  }

 private:
  [[nodiscard]] Duty best_duty(const OpenTaps& taps) const {
    if (!source_->is_available()) return {0, taps.cold, 0};
    Duty duty = through_ ? source_->serve({through_->exchanger.conductance(max_rate_, taps.rate), taps.cold, max_rate_})
                         : source_->serve({taps.rate, taps.cold, taps.rate});
    if (network_ != nullptr) duty.heat = std::min(duty.heat, source_->now.power);
    return duty;
  }

  std::optional<RealExchanger> through_;
  const ActiveSource* source_;
  const DistrictHeating* network_;
  double max_rate_;
};

}  // namespace

std::unique_ptr<Outlet> make_outlet(const Delivery& delivery, const Tank& tank, const Site& site) {
  if (const auto* ideal = std::get_if<IdealExchanger>(&delivery)) {
    return std::make_unique<IdealExchangerOutlet>(*ideal, tank, site);
  }
  if (const auto* real = std::get_if<RealExchanger>(&delivery)) {
    return std::make_unique<RealExchangerOutlet>(*real, tank, site);
  }
  if (const auto* coil = std::get_if<CoilDelivery>(&delivery)) return std::make_unique<CoilOutlet>(coil->coil, site);
  return std::make_unique<ValveOutlet>(tank, site.grid, std::holds_alternative<MixingValve>(delivery));
}

std::unique_ptr<Outlet> make_instantaneous_outlet(const Instantaneous& delivery, const ActiveSource& source,
                                                  const Water& water) {
  return std::make_unique<InstantaneousOutlet>(delivery, source, water);
}

}  // namespace thermocline
