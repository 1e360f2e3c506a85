#pragma once

#include "models/kernels/kernels.hpp"
#include "models/kernels/pack.hpp"

namespace thermocline::simd {

/// From a node's mean temperature to that at its top: half of van Leer's slope, and zero at an extreme or an end.
static inline Pack limited_lean(Pack below, Pack here, Pack above, Pack node, double top_node) {
  const Pack from_below = here - lower_neighbours(below, here);
  const Pack to_above = upper_neighbours(here, above) - here;
  const Pack product = from_below * to_above;
  const Pack interior = node * (top_node - node) > 0 ? product : 0;
  return interior > 0 ? product / (from_below + to_above) : 0;
}

/// What the plant does to a register's worth of nodes.
struct NodeLoads {
  Pack heat;    ///< into each node, with the inflows' and outflows' own, W
  Pack upflow;  ///< through each node's top, W/K
};

/// By continuity, the whole flow crosses every face between the two ends.
static inline Pack upflow_of(const Passage& passage, Pack node) {
  return (node >= passage.enters ? passage.rate : Pack{}) - (node >= passage.leaves ? passage.rate : Pack{});
}

static inline void add_passage(const Passage& passage, Pack node, Pack temperature, NodeLoads& loads) {
  loads.heat = node == passage.enters ? loads.heat + passage.rate * passage.temperature : loads.heat;
  loads.heat = node == passage.leaves ? loads.heat - passage.rate * temperature : loads.heat;
  loads.upflow += upflow_of(passage, node);
}

/// Everything but the first passage.
static inline NodeLoads further_loads(const BalanceTerms& terms, std::size_t first, Pack node, Pack temperature) {
  NodeLoads loads{};
  if (terms.has_spread) {
    loads = {load(terms.spread_heat + first), load(terms.spread_upflow + first)};
    store(terms.spread_heat + first, Pack{});
    store(terms.spread_upflow + first, Pack{});
  }
  for (std::size_t i = 0; i < terms.heat_input_count; ++i) {
    loads.heat = node == terms.heat_inputs[i].node ? loads.heat + terms.heat_inputs[i].heat : loads.heat;
  }
  for (std::size_t i = 1; i < terms.passage_count; ++i) add_passage(terms.passages[i], node, temperature, loads);
  return loads;
}

static inline double fastest_outflow(const BalanceTerms& terms, double by_faces, double by_mixing, double* mixing) {
  Pack node = lane_numbers;
  Pack below{};
  Pack fastest{};
  for (std::size_t first = 0; first < terms.nodes; first += width, node += as_double(width)) {
    Pack up = load(terms.spread_upflow + first);
    Pack out = by_mixing * load(mixing + first);
    store(mixing + first, Pack{});
    for (std::size_t i = 0; i < terms.passage_count; ++i) {
      const Passage& passage = terms.passages[i];
      up += upflow_of(passage, node);
      out += node == passage.leaves ? passage.rate : Pack{};
    }
    const Pack down = -lower_neighbours(below, up);
    out += by_faces * ((up > 0 ? up : 0) + (down > 0 ? down : 0));
    fastest = out > fastest ? out : fastest;
    below = up;
  }
  return greatest(fastest);
}

enum class Flow { still, upwind, limited };

/// Advection, conduction, envelope loss and heat inputs. Each is a flux, so energy closes to rounding.
template <Flow flow, bool has_further_loads>
[[gnu::noinline]] static double balance(const BalanceTerms& __restrict terms, const double* temperature,
                                        double* __restrict rate) {
  const Passage first_passage = flow == Flow::still ? Passage{} : terms.passages[0];
  const double top_node = as_double(terms.nodes - 1);
  Pack node = lane_numbers;
  Pack here = load(temperature);
  Pack lean = flow == Flow::limited ? limited_lean(here, here, load(temperature + width), node, top_node) : Pack{};
  Pack flux_below{};
  Pack lost{};
  for (std::size_t first = 0; first < terms.nodes; first += width, node += as_double(width)) {
    const Pack above = load(temperature + first + width);
    const Pack next = upper_neighbours(here, above);
    NodeLoads loads = has_further_loads ? further_loads(terms, first, node, here) : NodeLoads{};
    if constexpr (flow != Flow::still) add_passage(first_passage, node, here, loads);

    Pack flux = load(terms.conductance + first) * (here - next);  // up through each node's top
    if constexpr (flow == Flow::upwind) flux += loads.upflow * (loads.upflow > 0 ? here : next);
    if constexpr (flow == Flow::limited) {
      const Pack lean_above =
          limited_lean(here, above, load(temperature + first + 2 * width), node + as_double(width), top_node);
      flux += loads.upflow * (loads.upflow > 0 ? here + lean : next - upper_neighbours(lean, lean_above));
      lean = lean_above;
    }
    const Pack to_room = load(terms.loss + first) * (here - terms.ambient);
    store(rate + first, (loads.heat - to_room - flux + lower_neighbours(flux_below, flux)) * terms.per_capacity);
    lost += to_room;
    flux_below = flux;
    here = above;
  }
  return sum(lost);
}

template <Flow flow>
static inline double balance(const BalanceTerms& terms, const double* temperature, double* rate) {
  const bool has_further_loads = terms.has_spread || terms.heat_input_count > 0 || terms.passage_count > 1;
  return has_further_loads ? balance<flow, true>(terms, temperature, rate)
                           : balance<flow, false>(terms, temperature, rate);
}

/// Picks the build of the balance that leaves out the terms that are zero.
static inline double heat_balance(const BalanceTerms& terms, const double* temperature, double* rate) {
  if (terms.passage_count == 0) return balance<Flow::still>(terms, temperature, rate);
  return terms.is_limited ? balance<Flow::limited>(terms, temperature, rate)
                          : balance<Flow::upwind>(terms, temperature, rate);
}

}  // namespace thermocline::simd
