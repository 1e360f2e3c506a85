#pragma once

#include <memory>
#include <span>
#include <vector>

#include "models/tank/metal.hpp"
#include "models/tank/store.hpp"

namespace thermocline {

/// How fast the plant moves, for a solver to choose its step by. All are rates, in 1/s unless stated, and each is
/// that of the fastest tank.
struct Pace {
  double exchange = 0;     ///< an Euler step up to its reciprocal makes no new extremes
  double stability = 0;    ///< one up to its reciprocal may, but is stable as a part of a scheme of higher order
  double node = 0;         ///< at which flows replace a node's water
  double tank = 0;         ///< at which flows and coils replace a whole tank's heat
  double cooling = 0;      ///< at which the envelope does
  double levelling = 0;    ///< at which conduction evens out a whole tank
  double heating = 0;      ///< of the tanks' mean temperatures by the heaters, summed, K/s
  bool has_whirl = false;  ///< then `Network::calm_pace` is slower
};

/// Water on its way out of one place and into another.
struct Flow {
  const Port* enters;
  const Drain* leaves;
  double rate;
  double temperature;
};

/// None, one or several tanks at one moment, with the pipes between those in series and the walls between those that
/// stand in each other. Components meet the water here and nowhere else, by adding passages and heat.
///
/// All arrays are laid out as a `NodeArray`, in which each tank's nodes start at its grid's `first`.
class Network {
 public:
  /// Room for this many passages and as many heat inputs is set aside, so that nothing is allocated later.
  Network(std::span<const Tank> tanks, const Water& water, std::size_t most_components,
          std::span<const Coil> coils = {});
  Network(const Network&) = delete;
  Network& operator=(const Network&) = delete;

  [[nodiscard]] std::span<const Grid> grids() const { return grids_; }
  [[nodiscard]] const Grid& grid(std::size_t tank) const { return grids_.at(tank); }
  /// Of all the tanks together.
  [[nodiscard]] std::size_t nodes() const { return nodes_; }
  /// Where the nodes end in the state, with their padding.
  [[nodiscard]] std::size_t end() const { return end_; }
  /// Its temperatures lie in the state from `end` on.
  [[nodiscard]] const Metal& metal() const { return metal_; }

  /// Copies the nodes out of a state without their padding, and back.
  void gather(const double* state, double* nodes) const;
  void scatter(const double* nodes, double* state) const;
  /// In the water, above 0 °C, J.
  [[nodiscard]] double heat_in(std::size_t tank, const double* state) const;
  [[nodiscard]] double heat(const double* state) const;
  [[nodiscard]] double capacity() const;

  /// Forgets all that has been added, and begins a moment with these temperatures.
  void begin(const double* temperature, Stage stage = Stage::none) {
    temperature_ = temperature;
    stage_ = stage;
    for (const Unit& unit : units_) unit.store->clear();
  }

  [[nodiscard]] bool is_within_step() const { return stage_ > Stage::first; }

  /// As much water as leaves one place enters another; between tanks, the series carries it back.
  /// Both ends must stay where they are until `rates` has been called.
  [[gnu::always_inline]] void add_passage(const Port& enters, const Drain& leaves, double rate, double temperature) {
    if (!(rate > 0)) return;
    if (enters.tank == leaves.tank && log_ == nullptr) {
      units_[enters.tank].store->add_passage(enters, leaves, rate, temperature);
    } else {
      add_flow({&enters, &leaves, rate, temperature});
    }
  }

  /// For heat that goes to one tank's nodes.
  [[nodiscard]] Store& store(std::size_t tank) { return *units_[tank].store; }

  /// Writes each node's rate of change, in K/s, and each tank's loss to the room, in W. The pace has no heating.
  [[gnu::always_inline]] Pace rates(double ambient, double* rate, double* loss) {
    if (has_joints_) join_tanks();
    Pace pace{.cooling = cooling_, .levelling = levelling_};
    if (units_.empty()) return pace;
    // The first apart, so that a single tank's pace is set with no comparison.
    units_.front().pace_of(rates_of(units_.front(), ambient, rate, loss, pace), pace);
    for (auto unit = units_.begin() + 1; unit != units_.end(); ++unit)
      unit->quicken(rates_of(*unit, ambient, rate, ++loss, pace), pace);
    return pace;
  }

  /// That of the latest `rates`, without each tank's whirl.
  [[nodiscard]] Pace calm_pace() const {
    Pace pace{.cooling = cooling_, .levelling = levelling_};
    for (const Unit& unit : units_) unit.quicken(unit.store->calm_balance(), pace);
    return pace;
  }

  /// The mixing that takes no time: inlet zones, and buoyancy. It follows a call of `rates`, and conserves heat.
  void mix(double* state, double tolerance) const {
    for (const Unit& unit : units_) unit.store->mix(state + unit.first, tolerance);
  }

  /// As `Store::is_bounded`, of all the tanks.
  [[nodiscard]] bool is_bounded(const double* before, const double* after) const {
    return std::all_of(units_.begin(), units_.end(), [&](const Unit& unit) {
      return unit.store->is_bounded(before + unit.first, after + unit.first);
    });
  }

  /// How fast inflows push their nodes out of order, which buoyancy then undoes, in K/s. It follows a call of `rates`.
  [[nodiscard]] double overturning(const double* state) const {
    double fastest = 0;
    for (const Unit& unit : units_)
      fastest = std::max(fastest, unit.store->disorder(state + unit.first) * unit.per_node);
    return fastest;
  }

  /// Until it is called with null, all flows are added to this list, those between tanks included.
  void log_flows(std::vector<Flow>* log) { log_ = log; }

 private:
  struct Unit {
    std::unique_ptr<Store> store;
    std::size_t first;
    double per_node;  ///< K/J
    double per_tank;

    void pace_of(const Balance& balance, Pace& pace) const {
      pace.exchange = balance.exchange * per_node;
      pace.stability = balance.stability() * per_node;
      pace.node = balance.flow * per_node;
      pace.tank = (balance.flow + balance.coupling) * per_tank;
    }
    void quicken(const Balance& balance, Pace& pace) const {
      Pace own;
      pace_of(balance, own);
      pace.exchange = std::max(pace.exchange, own.exchange);
      pace.stability = std::max(pace.stability, own.stability);
      pace.node = std::max(pace.node, own.node);
      pace.tank = std::max(pace.tank, own.tank);
    }
  };
  /// The pipe from one tank's outlet to the next one's inlet, as water meets it in either direction.
  struct Link {
    Drain from;
    Port to;
    Drain back_from;
    Port back_to;
    double flow = 0;  ///< towards the taps, W/K
  };
  /// The wall of a tank that stands in another, cut wherever either has a face.
  struct Jacket {
    struct Patch {
      std::size_t inner_node;
      std::size_t outer_node;
      double conductance;
    };
    std::size_t inner;
    std::size_t outer;
    double ua;
    double strongest = 0;  ///< at any one node
    std::vector<Patch> patches = {};
  };

  [[gnu::always_inline]] Balance rates_of(const Unit& unit, double ambient, double* rate, double* loss,
                                          Pace& pace) const {
    const Balance balance = unit.store->rates(temperature_ + unit.first, ambient, rate + unit.first, stage_);
    *loss = balance.loss;
    pace.has_whirl |= unit.store->has_whirl();
    return balance;
  }
  [[nodiscard]] Jacket jacket_of(std::size_t inner, const Immersion& immersion) const;
  void add_halves(const Flow& flow);
  void add_flow(const Flow& flow);
  void join_tanks();

  std::vector<Grid> grids_;
  Metal metal_;
  std::vector<Unit> units_;
  std::vector<Link> links_;
  std::vector<Jacket> jackets_;
  std::vector<int> place_in_series_;  ///< −1 for the others
  std::size_t nodes_ = 0;
  std::size_t end_ = 0;
  double cooling_ = 0;
  double levelling_ = 0;
  bool has_joints_ = false;
  Stage stage_ = Stage::none;
  const double* temperature_ = nullptr;
  std::vector<Flow>* log_ = nullptr;
};

}  // namespace thermocline
