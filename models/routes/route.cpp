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

/// How strongly, in W/K, heat that a source releases in place depends on the water's temperature.
double coupling_of(const ActiveSource& source, double power) {
  constexpr double small_lift = 20;  // K, over which a heat pump's COP may halve
  return source.has_cop() ? power / small_lift : 0;
}

class ElementRoute final : public Route {
 public:
  ElementRoute(const ViaElement& via, const Site& site) : at_(site.network.grid(via.tank).drain(via.at)) {}

  Duty heat(const ActiveSource& source, const double* temperature, Network& network) override {
    const double power = source.capacity(temperature[at_.place]);
    network.store(at_.tank).add_heat(at_.node, power, coupling_of(source, power));
    return {.heat = power, .supply = temperature[at_.place]};
  }

 private:
  Drain at_;
};

/// A condenser round the wall. Its sink is the mean of the water along it. Water that nears the source's supply
/// temperature takes less and less, and the rest of the span gets that heat.
class WrapRoute final : public Route {
 public:
  WrapRoute(const ViaElement& via, const Site& site)
      : grid_(&site.network.grid(via.tank)), shares_(grid_->shares_between(via.at, *via.up_to)) {}

  Duty heat(const ActiveSource& source, const double* temperature, Network& network) override {
    const double* water = temperature + grid_->first;
    const auto uptake = [&](const NodeShare& part) {
      return part.share * std::clamp((source.now.supply - water[part.node]) / fading, 0.0, 1.0);
    };
    double sink = 0;
    double taking = 0;
    double steepest = 0;
    for (const NodeShare& part : shares_) {
      sink += part.share * water[part.node];
      taking += uptake(part);
      if (uptake(part) < part.share) steepest = std::max(steepest, part.share / fading);
    }
    const double power = source.capacity(sink);
    const double density = power / std::max(taking, least_span);
    double* heat = network.store(grid_->index).spread_heat(density * steepest, coupling_of(source, power));
    for (const NodeShare& part : shares_) heat[part.node] += uptake(part) * density;
    return {.heat = taking * density, .supply = sink};
  }

 private:
  static constexpr double fading = 2;        ///< K below the supply temperature, over which the uptake ends
  static constexpr double least_span = 0.2;  ///< the share of the wrap that can take the full power

  const Grid* grid_;
  std::vector<NodeShare> shares_;
};

/// A route through which the source sends a flow, so that a district-heating valve can throttle it.
class FlowRoute : public Route {
 public:
  Duty heat(const ActiveSource& source, const double* temperature, Network& network) final {
    const double full = heat_capacity_ * flow_();
    if (!(full > 0)) return {};
    is_within_step_ = network.is_within_step();
    std::optional<Duty> duty;
    if (source.has_valve()) {
      duty = throttle(source, temperature, full);
    } else {
      duty = buffer_ ? from_buffer(source, temperature, full, network) : operate(source, temperature, full);
    }
    if (!duty) return {};
    apply(*duty, temperature, network);
    return *duty;
  }

 protected:
  FlowRoute(const Signal& flow, const Conversion& source, const Site& site)
      : flow_(site.inputs.watch(flow)), heat_capacity_(site.water.heat_capacity()) {
    if (const auto* buffer = std::get_if<FromBuffer>(&source)) {
      buffer_ = {site.network.grid(buffer->from.tank).drain(buffer->from.height),
                 site.network.grid(buffer->to.tank).loop_port(buffer->to)};
    }
  }

  /// The operating point with at most `rate` through the source.
  virtual Duty operate(const ActiveSource& source, const double* temperature, double rate) = 0;
  /// Adds the latest operating point to the network.
  virtual void apply(const Duty& duty, const double* temperature, Network& network) const = 0;

  [[nodiscard]] bool is_within_step() const { return is_within_step_; }
  [[nodiscard]] double heat_capacity() const { return heat_capacity_; }
  [[nodiscard]] double full_rate() const { return heat_capacity_ * flow_(); }

 private:
  struct BufferEnds {
    Drain from;
    Port to;
  };

  /// Nothing if the valve shuts.
  std::optional<Duty> throttle(const ActiveSource& source, const double* temperature, double full) {
    const double widest = std::min(full, source.now.max_rate);
    if (!(widest > 0)) return std::nullopt;
    Duty duty;
    double latest = 0;
    // In kelvin, by how much the worse of the two limits is exceeded.
    const auto excess = [&](double opening) {
      duty = operate(source, temperature, opening * widest);
      latest = opening;
      return std::max(
          (duty.heat - source.now.power) / widest,
          duty.return_temperature() + DistrictHeating::valve_band * duty.rate / widest - source.now.max_return);
    };
    const double opening = clamped_root(excess, least_opening, 1, 1e-6);
    if (opening <= least_opening) return std::nullopt;
    return opening == latest ? duty : operate(source, temperature, opening * widest);
  }

  /// Nothing if the buffer is too cool to give any heat.
  std::optional<Duty> from_buffer(ActiveSource source, const double* temperature, double full, Network& network) {
    source.now.supply = temperature[buffer_->from.place];
    Duty duty = operate(source, temperature, full);
    if (!(duty.heat > 0)) return std::nullopt;
    if (const double speed = duty.heat / (duty.rate * FromBuffer::least_drop); speed < 1)
      duty = operate(source, temperature, std::max(speed, least_opening) * duty.rate);
    if (!(duty.rate > 0)) return std::nullopt;
    network.add_passage(buffer_->to, buffer_->from, duty.rate, source.now.supply - duty.heat / duty.rate);
    return duty;
  }

  Reading flow_;
  double heat_capacity_;
  std::optional<BufferEnds> buffer_;
  bool is_within_step_ = false;
};

/// The tanks' side of a charge loop.
struct LoopEnds {
  LoopEnds(const ChargeLoop& loop, const Site& site)
      : from(site.network.grid(loop.from_tank).drain(loop.from)),
        to(site.network.grid(loop.to.tank).loop_port(loop.to)),
        modulates(loop.charge_temperature.has_value()),
        target(site.inputs.watch(loop.charge_temperature.value_or(0.0))) {}

  /// Hands the water back with this heat in it.
  void pass(double heat, const double* temperature, Network& network) const {
    if (rate > 0) network.add_passage(to, from, rate, temperature[from.place] + heat / rate);
  }

  Drain from;
  Port to;
  bool modulates;
  Reading target;
  double rate = 0;  ///< at the latest operating point
};

class DirectRoute final : public FlowRoute {
 public:
  DirectRoute(const ViaDirect& via, const Conversion& source, const Site& site)
      : FlowRoute(via.loop.flow, source, site), ends_(via.loop, site) {}

 private:
  Duty operate(const ActiveSource& source, const double* temperature, double rate) override {
    const double cold = temperature[ends_.from.place];
    ends_.rate = rate;
    if (!ends_.modulates) return source.serve({rate, cold, rate});
    const double hot = std::min(ends_.target(), source.now.supply);
    if (source.is_a_flow() && hot < source.now.supply) return shunted(source.now.supply, cold, hot, rate);
    ActiveSource held = source;
    held.now.supply = hot;
    ends_.rate = std::clamp(source.rate_heated(cold, hot), least_pump_speed * rate, rate);
    return held.serve({ends_.rate, cold, ends_.rate});
  }

  /// Network water that is too hot is blended with the loop's own return.
  Duty shunted(double supply, double cold, double hot, double most) {
    const double share = hot > cold ? (hot - cold) / (supply - cold) : 0;
    const double rate = std::min(most, share * full_rate());
    ends_.rate = share > 0 ? rate / share : full_rate();
    return {rate * (supply - cold), rate > 0 ? supply : cold, rate};
  }

  void apply(const Duty& duty, const double* temperature, Network& network) const override {
    ends_.pass(duty.heat, temperature, network);
  }

  LoopEnds ends_;
};

class CoilRoute final : public FlowRoute {
 public:
  CoilRoute(const ViaCoil& via, const Conversion& source, const Site& site)
      : FlowRoute(via.flow, source, site),
        coil_(via.coil, site.network.grid(via.coil.tank), site.water),
        tank_(via.coil.tank) {}

 private:
  Duty operate(const ActiveSource& source, const double* temperature, double rate) override {
    return source.serve(coil_.uptake(
        temperature, rate, [&](const Uptake& trial) { return source.serve(trial).supply; }, is_within_step()));
  }

  void apply(const Duty& duty, const double* temperature, Network& network) const override {
    coil_.apply(temperature, duty.supply, network.store(tank_));
  }

  ImmersedCoil coil_;
  std::size_t tank_;
};

class ExchangerRoute final : public FlowRoute {
 public:
  ExchangerRoute(const ViaExchanger& via, const Conversion& source, const Site& site)
      : FlowRoute(via.primary_flow, source, site),
        exchanger_(via.exchanger),
        ends_(via.loop, site),
        charge_flow_(site.inputs.watch(via.loop.flow)) {}

 private:
  Duty operate(const ActiveSource& source, const double* temperature, double rate) override {
    const double cold = temperature[ends_.from.place];
    const double full = ends_.rate = heat_capacity() * charge_flow_();
    if (!(full > 0)) return {};
    Duty duty;
    const auto too_cool = [&](double charge_rate) {
      ends_.rate = charge_rate;
      duty = source.serve({conductance(rate, charge_rate), cold, rate});
      return ends_.target() - (cold + duty.heat / charge_rate);
    };
    const double wanted = ends_.modulates ? clamped_root(too_cool, least_pump_speed * full, full, 1e-6) : full;
    if (!ends_.modulates || wanted != ends_.rate) too_cool(wanted);
    const double enough = full * std::max(0.0, ends_.target() - cold);
    return ends_.modulates && wanted == full && duty.heat > enough ? turned_down(source, duty, enough, cold) : duty;
  }

  /// The flows seldom change between two calls.
  double conductance(double primary_rate, double charge_rate) {
    if (std::pair(primary_rate, charge_rate) != latest_rates_)
      latest_conductance_ = exchanger_.conductance(primary_rate, charge_rate);
    latest_rates_ = {primary_rate, charge_rate};
    return latest_conductance_;
  }

  /// With the charging pump at full flow: a valve passes less water, and a machine heats its flow less.
  [[nodiscard]] Duty turned_down(const ActiveSource& source, const Duty& duty, double heat, double cold) const {
    if (!source.is_a_flow()) return {heat, std::lerp(cold, duty.supply, heat / duty.heat), duty.rate};
    const double rate = exchanger_.primary_rate_for(heat / (duty.supply - cold), ends_.rate, duty.rate);
    return {heat, rate > 0 ? duty.supply : cold, rate};
  }

  void apply(const Duty& duty, const double* temperature, Network& network) const override {
    ends_.pass(duty.heat, temperature, network);
  }

  PlateExchanger exchanger_;
  LoopEnds ends_;
  Reading charge_flow_;
  std::pair<double, double> latest_rates_{};
  double latest_conductance_ = 0;
};

}  // namespace

std::unique_ptr<Route> make_route(const Via& via, const Conversion& source, const Site& site) {
  if (const auto* element = std::get_if<ViaElement>(&via)) {
    if (element->up_to) return std::make_unique<WrapRoute>(*element, site);
    return std::make_unique<ElementRoute>(*element, site);
  }
  if (const auto* direct = std::get_if<ViaDirect>(&via)) return std::make_unique<DirectRoute>(*direct, source, site);
  if (const auto* coil = std::get_if<ViaCoil>(&via)) return std::make_unique<CoilRoute>(*coil, source, site);
  if (const auto* plate = std::get_if<ViaExchanger>(&via))
    return std::make_unique<ExchangerRoute>(*plate, source, site);
  return nullptr;
}

}  // namespace thermocline
