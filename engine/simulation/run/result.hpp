#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "models/demand/demand.hpp"
#include "models/finding.hpp"

namespace thermocline {

enum class Solver { cvode, fast };

[[nodiscard]] constexpr std::string_view name_of(Solver solver) { return solver == Solver::cvode ? "cvode" : "fast"; }
[[nodiscard]] constexpr Solver solver_named(std::string_view name) {
  return name == "fast" ? Solver::fast : Solver::cvode;
}

/// The moment with the least margin.
struct Worst {
  double time;
  double supply;
  double setpoint;

  [[nodiscard]] double margin() const { return supply - setpoint; }
  bool operator==(const Worst&) const = default;
};

/// Whether the supply stayed at the setpoint, less the tolerance, whenever a tap was open, and all hygiene limits held.
struct Verdict {
  bool holds = true;
  std::optional<Worst> worst;  ///< absent if no tap ever opened
  std::optional<double> min_supply;
  std::optional<double> first_failure;
  double time_below = 0;
  double volume_below = 0;  ///< at the taps, m³
  std::size_t days = 0;     ///< calendar days that the run has touched
  std::size_t cold_days = 0;
  std::size_t cold_events = 0;  ///< spells of cold water; those less than a quarter of an hour apart count as one
  std::optional<double> first_cold = {};  ///< `first_failure` is earlier if hygiene fails first
};

/// In J. Supplied heat equals delivered heat, the losses and the change in store; `residual` is what is left over.
struct Ledger {
  double supplied = 0;
  double delivered = 0;
  double unmet = 0;
  double tank_loss = 0;
  double pipe_loss = 0;
  double stored_change = 0;
  double residual = 0;
};

/// The ledger's entries by the names that they have in every output.
inline constexpr std::array<std::pair<std::string_view, double Ledger::*>, 7> ledger_entries{{
    {"supplied", &Ledger::supplied},
    {"delivered", &Ledger::delivered},
    {"unmet", &Ledger::unmet},
    {"tank_loss", &Ledger::tank_loss},
    {"pipe_loss", &Ledger::pipe_loss},
    {"stored_change", &Ledger::stored_change},
    {"residual", &Ledger::residual},
}};

struct NetworkUse {
  double heat = 0;
  double volume = 0;
  double peak_flow = 0;
  std::optional<double> mean_return;  ///< weighted by flow
};

struct DisinfectionRecord {
  std::size_t cycles = 0;
  std::size_t reached = 0;  ///< at the heater's sensor
  /// Of the stored drinking water, the share that got to the cycle's temperature, in the cycle that reached least.
  std::optional<double> share_reached = {};
};

struct SolarResult {
  double area = 0;
  double irradiation = 0;  ///< on the collector's plane, J/m²
  double stagnation = 0;   ///< for how long it has stood in the sun with its pump off
  double fraction = 0;     ///< its share of all the heat that was supplied
};

/// What a heater has cost by its tariff.
struct Bill {
  double energy = 0;
  double peak = 0;
  double water = 0;
  double warm_return = 0;
  double fixed = 0;

  [[nodiscard]] double total() const { return energy + peak + water + warm_return + fixed; }
};

struct HeaterResult {
  std::string name;
  double heat = 0;
  double input = 0;  ///< electricity, fuel or bought heat
  std::size_t starts = 0;
  double on_time = 0;
  double longest_run = 0;
  double time_outside_map = 0;  ///< running off its map, or locked out by it
  bool has_priority = false;    ///< then its runs are interruptions of space heating
  std::optional<double> seasonal_cop;
  std::optional<NetworkUse> network;
  std::optional<DisinfectionRecord> disinfection;
  std::optional<SolarResult> solar = {};
  std::optional<Bill> bill = {};
};

struct StreamResult {
  std::string name;
  double heat = 0;  ///< net, into the tank
  double final_outlet = 0;
};

struct DeliveryResult {
  double tap_volume = 0;
  double hot_volume = 0;              ///< taken from the store or the source
  std::optional<double> mean_return;  ///< of that water, weighted by flow
};

struct TankResult {
  std::string name;
  double volume = 0;  ///< of all that stand in parallel
  double loss = 0;
  std::vector<double> final_nodes;
  double final_mean = 0;
  std::string construction = {};
};

/// While the pump ran.
struct CirculationResult {
  std::optional<double> min_return;
  std::optional<double> mean_return;  ///< weighted by flow
};

struct HygieneCheck {
  std::string name;
  std::string description;
  bool is_time = false;  ///< otherwise the limit is a temperature
  bool is_upper_limit = false;
  double limit = 0;
  std::optional<double> worst = {};  ///< absent if there was nothing to judge
  double time = 0;
  bool holds = true;
};

/// Counts of Legionella against those in the mains.
struct GrowthResult {
  double peak = 0;       ///< anywhere in the stored drinking water
  double at_outlet = 0;  ///< the peak in what leaves for the taps
  double final_mean = 0;
};

struct HygieneResult {
  std::string rule;
  bool holds = true;
  std::vector<HygieneCheck> checks;
  /// How long the stored drinking water is between 25 and 50 °C, as a mean over its volume. Absent if none is stored.
  std::optional<double> time_in_growth_range;
  std::optional<GrowthResult> growth;
};

/// A logged temperature against the simulated one. Errors are simulated less measured, in K.
struct SensorResult {
  enum class Kind { tank, supply, stream };

  std::string name;
  Kind kind = Kind::tank;
  double height = 0;  ///< as a share, in a tank
  std::size_t tank = 0;
  std::vector<double> times = {};  ///< of the readings that count
  std::vector<double> measured = {};
  std::vector<double> simulated = {};
  double rms = 0;
  double bias = 0;
  double largest = 0;
};

/// The heat that a log shows by itself, in J. Its residual is the sum of its meters' errors.
struct LogBalance {
  double supplied = 0;
  double delivered = 0;
  double loss = 0;
  double stored_change = 0;

  [[nodiscard]] double residual() const { return supplied - delivered - loss - stored_change; }
  /// Of the larger side of the balance.
  [[nodiscard]] double residual_share() const;
};

struct MeasuredResult {
  std::vector<SensorResult> sensors;  ///< only those with a reading that counts
  double rms = 0;                     ///< over all readings in the tanks; without such, over those in pipes
  std::optional<double> supply_rms = {};
  std::optional<LogBalance> balance = {};  ///< absent unless every tank has a sensor
};

/// What a run found. All values are in SI, with temperatures in °C.
struct RunResult {
  std::string name;
  Solver solver = Solver::cvode;
  std::string start;  ///< the date and time that times count from; empty if no file has dates
  double duration = 0;
  Verdict verdict;
  Ledger energy;
  std::vector<HeaterResult> heaters;
  std::vector<StreamResult> streams;
  DeliveryResult delivery;
  std::vector<double> final_nodes;  ///< from the bottom up, tank after tank
  std::optional<double> final_mean;
  std::size_t steps = 0;
  std::vector<std::string> warnings;
  bool rests_on_one_seed = false;  ///< the draws are random, so another seed may give another verdict
  std::vector<TankResult> tanks = {};
  std::optional<CirculationResult> circulation = {};
  std::optional<HygieneResult> hygiene = {};
  std::string construction = {};  ///< as `Scenario::construction`
  std::optional<MeasuredResult> measured = {};
  std::optional<double> cost = {};     ///< of all heaters; absent if none has a tariff
  std::vector<Finding> findings = {};  ///< the warnings, with their quantities
  AssumedDemand demand = {};
};

}  // namespace thermocline
