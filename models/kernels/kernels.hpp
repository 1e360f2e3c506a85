#pragma once

#include <cstddef>

/// The loops over all nodes. They are written once, in `kernels.cpp`, and compiled once for each instruction set.
/// Their arrays are laid out as a `NodeArray`. This header has no functions of its own, because a copy compiled for
/// AVX-512 could otherwise end up serving the whole program.
namespace thermocline {

/// Water that enters one node while as much leaves another. Flows are heat capacity rates, in W/K, in all the models.
struct Passage {
  double enters;  ///< a node's index, as a double for vector comparisons
  double leaves;
  double rate;
  double temperature;  ///< of the inflow
};

struct HeatInput {
  double node;
  double heat;
};

/// Everything in the nodes' heat balance but their temperatures.
struct BalanceTerms {
  std::size_t nodes;
  bool is_limited;
  double per_capacity;        ///< of one node, K/J
  const double* conductance;  ///< across the face on top of each node, W/K
  const double* loss;         ///< to the room, W/K
  double ambient;

  Passage* passages;
  std::size_t passage_count;
  HeatInput* heat_inputs;
  std::size_t heat_input_count;

  /// For loads that touch many nodes: heat into each node, and flow up through its top. The balance clears them.
  bool has_spread;
  double* spread_heat;
  double* spread_upflow;
};

/// result = keep × start + (1 − keep) × (from + length × rate)
struct EulerStep {
  const double* start;
  const double* from;
  const double* rate;
  double length;
  double keep;
};

/// The rates of a step's stages, with the weights that make their sum the step's error.
struct StageRates {
  static constexpr std::size_t most = 4;
  const double* rates[most];
  double weights[most];
};

/// A jet that trades water with the nodes from `first` up to `last`, both whole registers. See `jet_of`.
struct JetTrade {
  std::size_t first;
  std::size_t last;
  const double* entrainment;  ///< for each node of the tank
  const double* distance;
  bool is_axial;
  double port;  ///< its node
  double lift;
  double rate;
  double temperature;
  // Both or neither: where each node's trade is kept, in inflows, and where what it loses by that is added, in W/K.
  double* kept = nullptr;
  double* mixing = nullptr;
};

struct JetResult {
  double temperature;  ///< of the mixed inflow
  double coupling;     ///< in inflows
  double own_share;    ///< of the inflow in that mixture
};

/// A jet and its plume with their shares held fixed, over whole registers. All arrays are in inflows. See `HeldJet`.
struct HeldShares {
  std::size_t first = 0;
  std::size_t last = 0;
  const double* trade = nullptr;
  const double* taken = nullptr;
  const double* left = nullptr;
  const double* upflow = nullptr;
  double port = 0;
  double in_the_jet = 1;    ///< the inflow's share of it
  double in_the_plume = 1;  ///< the jet's share of it
};

/// Between each node and the metal beside it.
struct MetalExchange {
  const double* share;    ///< the metal's heat capacity over the water's
  const double* per_lag;  ///< its conductance over its capacity, 1/s
  double length;
};

struct Kernels {
  std::size_t width;  ///< doubles in a register
  /// Writes each node's rate of change in K/s, and returns the envelope loss in W.
  double (*heat_balance)(const BalanceTerms& terms, const double* temperature, double* rate);
  /// Mixes warm water with the colder water above it until the profile rises with height.
  /// Inversions up to `tolerance` start no mixing.
  void (*remove_inversions)(double* temperature, std::size_t nodes, double tolerance);
  void (*euler_step)(const EulerStep& step, std::size_t size, double* result);
  /// The weighted rates' squares, summed over the nodes.
  double (*squared_error)(const StageRates& stages, std::size_t nodes);
  /// One implicit Euler step, in place.
  void (*exchange)(const MetalExchange& step, std::size_t nodes, double* water, double* metal);
  /// Adds each node's heat.
  JetResult (*trade)(const JetTrade& jet, const double* temperature, double* heat);
  /// Adds each node's heat and upflow.
  void (*held_trade)(const HeldShares& shares, const Passage& inflow, const double* temperature, double* heat,
                     double* upflow);
  /// The most that leaves any one node, in W/K: by its faces, which count `by_faces` times, by outlets, and by
  /// `mixing`, which counts `by_mixing` times and is cleared. It comes before the balance.
  double (*fastest_outflow)(const BalanceTerms& terms, double by_faces, double by_mixing, double* mixing);
};

/// The fastest kernels that this processor runs, unless `THERMOCLINE_SIMD` asks for `avx2` or `portable`.
[[nodiscard]] const Kernels& kernels();

}  // namespace thermocline
