#pragma once

#include "models/kernels/kernels.hpp"
#include "models/kernels/pack.hpp"
#include "models/water_expansion.hpp"

namespace thermocline::simd {

static inline JetResult trade_with_jet(const JetTrade& jet, const double* temperature, double* heat) {
  constexpr std::size_t most_nodes = 1000;
  Pack trades[most_nodes / width];  // left unset: clearing it would cost more than all the rest
  Pack flow{};
  Pack gain{};
  for (std::size_t i = jet.first; i < jet.last; i += width) {
    // The trade falls off as 1 / (1 + Ri/Ri₀), with Ri = g Δρ/ρ × distance / speed².
    const Pack difference = load(temperature + i) - jet.temperature;
    const Pack lightness =
        expansion_at(jet.temperature + 0.5 * difference) * (difference < 0 ? -difference : difference);
    Pack hindrance = lightness * load(jet.distance + i);
    if (jet.is_axial) {  // such a jet ends more sharply, with the square of that ratio
      const Pack ratio = hindrance / jet.lift;
      hindrance *= ratio < 1e9 ? ratio : 1e9;
    }
    const Pack trade = trades[i / width] = load(jet.entrainment + i) * jet.lift / (jet.lift + hindrance);
    flow += trade;
    gain += trade * difference;
  }
  const double per_flow = 1 / (1 + sum(flow));
  const double warming = sum(gain) * per_flow;
  const double mixed = jet.temperature + warming;

  Pack coupling{};
  for (std::size_t i = jet.first; i < jet.last; i += width) {
    const Pack trade = trades[i / width];
    const Pack own_inflow = lane_numbers + as_double(i) == jet.port ? 1 + Pack{} : Pack{};
    store(heat + i, load(heat + i) + jet.rate * (trade * (mixed - load(temperature + i)) + own_inflow * warming));
    // Part of what a node gets back is its own water.
    const Pack taken = trade * (1 - (trade + own_inflow) * per_flow);
    coupling = taken > coupling ? taken : coupling;
    if (jet.kept == nullptr) continue;
    store(jet.kept + i, trade);
    store(jet.mixing + i, load(jet.mixing + i) + jet.rate * taken);
  }
  return {mixed, greatest(coupling), per_flow};
}

static inline void held_trade(const HeldShares& __restrict held, const Passage& __restrict inflow,
                              const double* temperature, double* __restrict heat, double* __restrict upflow) {
  Pack traded{};
  Pack taken{};
  for (std::size_t i = held.first; i < held.last; i += width) {
    traded += load(held.trade + i) * load(temperature + i);
    taken += load(held.taken + i) * load(temperature + i);
  }
  const double jet = (inflow.temperature + sum(traded)) * held.in_the_jet;
  const double plume = (jet + sum(taken)) * held.in_the_plume;
  for (std::size_t i = held.first; i < held.last; i += width) {
    const Pack water = load(temperature + i);
    const Pack own = lane_numbers + as_double(i) == held.port ? inflow.temperature + Pack{} : Pack{};
    const Pack gain =
        load(held.trade + i) * (jet - water) + (load(held.left + i) * plume - (load(held.taken + i) * water + own));
    store(heat + i, load(heat + i) + inflow.rate * gain);
    store(upflow + i, load(upflow + i) + inflow.rate * load(held.upflow + i));
  }
}

}  // namespace thermocline::simd
