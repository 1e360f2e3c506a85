#include "models/delivery/outlet.hpp"

#include <algorithm>

#include "models/exchangers/immersed_coil.hpp"
#include "models/numerics/root.hpp"

namespace thermocline {
namespace {

/// A real exchanger whose primary flow is throttled to the heat that is wanted.
class ThrottledExchanger {
 public:
  ThrottledExchanger(const RealExchanger& design, const Site& site)
      : exchanger_(design.exchanger),
        max_flow_(design.max_flow),
        flow_limit_(site.inputs.watch(design.flow_limit)),
        heat_capacity_(site.water.heat_capacity()) {}

  [[nodiscard]] double max_rate() const { return std::min(max_flow_, flow_limit_()) * heat_capacity_; }
  [[nodiscard]] double conductance(double primary_rate, const Passing& water) const {
    return primary_rate > 0 ? exchanger_.conductance(primary_rate, water.rate()) : 0;
  }
  [[nodiscard]] Duty duty(const Passing& water, double heat, double hot, double most) const {
    if (!(most > 0)) return {0, hot, 0};
    const double lift = hot - water.inlet();
    return {heat, hot, lift > 0 ? exchanger_.primary_rate_for(heat / lift, water.rate(), most) : most};
  }

 private:
  PlateExchanger exchanger_;
  double max_flow_;
  Reading flow_limit_;
  double heat_capacity_;
};

/// An outlet that takes water from the end of the series.
class PipedOutlet : public Outlet, protected SeriesEnds {
 protected:
  PipedOutlet(std::span<const Tank> tanks, const Network& network) : SeriesEnds(tanks, network) {}

  Warming feed_exchanger(const Duty& duty, Network& network) const {
    pass(duty.rate, duty.return_temperature(), network);
    return {duty.rate > 0 ? duty.heat : 0, duty};
  }
};

/// The tanks hold the drinking water. A central valve leads the same share of cold and returning water past them.
class StoredWaterOutlet final : public PipedOutlet {
 public:
  StoredWaterOutlet(std::span<const Tank> tanks, const std::optional<Circulation>& circulation, const Network& network)
      : PipedOutlet(tanks, network), loop_drain_(drain()) {
    if (!circulation) return;
    const std::size_t tank = circulation->to.tank;
    loop_port_ = network.grid(tank).loop_port(circulation->to);
    loop_port_.is_return = true;
    if (tanks[tank].role == Role::loop) loop_drain_ = network.grid(tank).drain(tanks[tank].outlet);
  }

  double reach(const Passing& water, const double* temperature) override {
    const double store = hot(temperature);
    return water.loop_rate > 0 ? store + water.loop_rate / water.rate() * (temperature[loop_drain_.place] - store)
                               : store;
  }

  Warming warm(const Passing& water, double to, const double* temperature, Network& network) override {
    const double most = reach(water, temperature);
    const double share = to < most ? std::max(0.0, to - water.inlet()) / (most - std::min(to, water.inlet())) : 1;
    const Duty taps = draw(share * water.tap_rate, water.cold, temperature, network);
    if (water.loop_rate == 0) return {taps.heat, taps};
    network.add_passage(loop_port_, loop_drain_, share * water.loop_rate, water.back);
    return {taps.heat + share * water.loop_rate * (temperature[loop_drain_.place] - water.back), taps};
  }

 private:
  Port loop_port_;
  Drain loop_drain_;
};

class IdealExchangerOutlet final : public PipedOutlet {
 public:
  IdealExchangerOutlet(const IdealExchanger& design, std::span<const Tank> tanks, const Site& site)
      : PipedOutlet(tanks, site.network),
        return_(site.inputs.watch(design.return_temperature)),
        approach_(design.approach) {}

  double reach(const Passing& water, const double* temperature) override {
    return std::max(hot(temperature) - approach_, water.inlet());
  }

  Warming warm(const Passing& water, double to, const double* temperature, Network& network) override {
    const double heat = water.heat_to(to);
    const double coldest = water.loop_rate > 0 ? water.inlet() + approach_ : water.cold;
    // A spent store cannot keep the stated return temperature: the pump stops at twice the drinking water's flow.
    const double drop = std::max(hot(temperature) - std::max(return_(), coldest), heat / (2 * water.rate()));
    return feed_exchanger({heat, hot(temperature), heat > 0 ? heat / drop : 0}, network);
  }

 private:
  Reading return_;
  double approach_;
};

class RealExchangerOutlet final : public PipedOutlet {
 public:
  RealExchangerOutlet(const RealExchanger& design, std::span<const Tank> tanks, const Site& site)
      : PipedOutlet(tanks, site.network), exchanger_(design, site) {}

  double reach(const Passing& water, const double* temperature) override {
    if (water.rate() <= 0) return hot(temperature);
    return std::lerp(water.inlet(), hot(temperature),
                     exchanger_.conductance(exchanger_.max_rate(), water) / water.rate());
  }

  Warming warm(const Passing& water, double to, const double* temperature, Network& network) override {
    return feed_exchanger(exchanger_.duty(water, water.heat_to(to), hot(temperature), exchanger_.max_rate()), network);
  }

 private:
  ThrottledExchanger exchanger_;
};

class CoilOutlet final : public Outlet {
 public:
  CoilOutlet(const Coil& coil, const Site& site)
      : coil_(coil, site.network.grid(coil.tank), site.water), end_(site.network.grid(coil.tank).drain(coil.to)) {}

  double reach(const Passing& water, const double* temperature) override {
    if (water.rate() <= 0) return temperature[end_.place];
    return water.inlet() + heat_at(water.rate(), water.inlet(), temperature) / water.rate();
  }

  Warming warm(const Passing& water, double to, const double* temperature, Network& network) override {
    const double wanted = water.heat_to(to);
    if (wanted == 0) return {};
    // The valve sends through the coil only the flow that picks up the heat wanted.
    const double inlet = water.inlet();
    const auto excess = [&](double rate) { return heat_at(rate, inlet, temperature) / wanted - 1; };
    const double rate = clamped_root(excess, 1e-6 * water.rate(), water.rate(), 1e-9);
    const double heat = heat_at(rate, inlet, temperature);
    coil_.apply(temperature, inlet, network.store(end_.tank));
    return {heat, {heat, inlet + heat / rate, rate}};
  }

 private:
  double heat_at(double rate, double cold, const double* temperature) {
    const Uptake uptake = coil_.uptake(temperature, rate, [cold](const Uptake&) { return cold; });
    return uptake.conductance * (uptake.temperature - cold);
  }

  ImmersedCoil coil_;
  Drain end_;
};

class InstantaneousOutlet final : public Outlet {
 public:
  InstantaneousOutlet(const Instantaneous& design, const ActiveSource& source, const Site& site) : source_(&source) {
    if (design.through) through_.emplace(*design.through, site);
  }

  double reach(const Passing& water, const double* /*temperature*/) override {
    return water.rate() > 0 ? water.inlet() + best_duty(water).heat / water.rate() : source_->now.supply;
  }

  Warming warm(const Passing& water, double to, const double* /*temperature*/, Network& /*network*/) override {
    const double heat = water.heat_to(to);
    return {heat,
            through_ ? through_->duty(water, heat, best_duty(water).supply, max_rate()) : Duty{heat, to, water.rate()}};
  }

 private:
  [[nodiscard]] double max_rate() const { return std::min(through_->max_rate(), source_->now.max_rate); }

  [[nodiscard]] Duty best_duty(const Passing& water) const {
    if (!source_->is_available() || (through_ && !(max_rate() > 0))) return {0, water.inlet(), 0};
    Duty duty = through_ ? source_->serve({through_->conductance(max_rate(), water), water.inlet(), max_rate()})
                         : source_->serve({water.rate(), water.inlet(), water.rate()});
    if (source_->is_a_flow()) duty.heat = std::min(duty.heat, source_->now.power);
    return duty;
  }

  std::optional<ThrottledExchanger> through_;
  const ActiveSource* source_;
};

}  // namespace

SeriesEnds::SeriesEnds(std::span<const Tank> tanks, const Network& network) {
  const auto [first, last] = series_ends(tanks);
  inlet_ = network.grid(first).supply_port(tanks[first].inlet);
  drain_ = network.grid(last).drain(tanks[last].outlet);
}

std::unique_ptr<Outlet> make_outlet(const Delivery& delivery, std::span<const Tank> tanks,
                                    const std::optional<Circulation>& circulation, const ActiveSource* source,
                                    const Site& site) {
  if (const auto* ideal = std::get_if<IdealExchanger>(&delivery))
    return std::make_unique<IdealExchangerOutlet>(*ideal, tanks, site);
  if (const auto* real = std::get_if<RealExchanger>(&delivery))
    return std::make_unique<RealExchangerOutlet>(*real, tanks, site);
  if (const auto* coil = std::get_if<CoilDelivery>(&delivery)) return std::make_unique<CoilOutlet>(coil->coil, site);
  if (const auto* instant = std::get_if<Instantaneous>(&delivery))
    return std::make_unique<InstantaneousOutlet>(*instant, *source, site);
  return std::make_unique<StoredWaterOutlet>(tanks, circulation, site.network);
}

}  // namespace thermocline
