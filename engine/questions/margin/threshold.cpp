#include "engine/questions/margin/threshold.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <set>
#include <vector>

#include "engine/base/threads.hpp"

namespace thermocline {
namespace {

constexpr double rungs_in_a_decade = 2400;

/// The combs' teeth above a threshold, from the top down.
std::vector<Rung> teeth_above(Rung threshold, std::span<const Comb> combs, Reach reach) {
  std::vector<Rung> teeth;
  Rung rung = threshold + 1;
  for (const Comb& comb : combs) {
    for (; rung <= std::min(threshold + rungs_in(comb.factor), reach.highest); ++rung) {
      if (rung % comb.stride == 0) teeth.push_back(rung);
    }
  }
  std::reverse(teeth.begin(), teeth.end());
  return teeth;
}

std::optional<Rung> first_that_fails(const Test& holds, const std::vector<Rung>& rungs, std::size_t threads) {
  std::atomic<std::size_t> next = 0;
  std::atomic<std::size_t> first = rungs.size();
  for_each_in_parallel(std::max<std::size_t>(threads, 1), threads, [&](std::size_t) {
    for (std::size_t i = next++; i < first; i = next++) {
      if (holds(rungs[i])) continue;
      for (std::size_t known = first; i < known && !first.compare_exchange_weak(known, i);) {
      }
    }
  });
  return first < rungs.size() ? std::optional(rungs[first]) : std::nullopt;
}

}  // namespace

double value_at(Rung rung) { return std::pow(10.0, rung / rungs_in_a_decade); }

Rung rung_at(double value) { return static_cast<Rung>(std::lround(std::log10(value) * rungs_in_a_decade)); }

Rung find_threshold(const Test& holds, Rung start, int first_step, Reach reach, int resolution) {
  Rung known = std::clamp(start, reach.lowest, reach.highest);
  const bool descends = holds(known);
  const Rung limit = descends ? reach.lowest : reach.highest;
  for (int step = first_step; known != limit; step = std::min(2 * step, rungs_in(2))) {
    const Rung next = descends ? std::max(known - step, limit) : std::min(known + step, limit);
    if (holds(next) == descends) {
      known = next;
      continue;
    }
    Rung failing = std::min(known, next);
    Rung holding = std::max(known, next);
    while (holding - failing > resolution) {
      const Rung middle = failing + (holding - failing) / 2;
      (holds(middle) ? holding : failing) = middle;
    }
    return holding;
  }
  return descends ? reach.lowest : reach.highest + 1;
}

std::optional<Rung> any_that_holds(const Test& holds, Reach reach) {
  for (Rung rung = reach.highest; rung >= reach.lowest; rung -= rungs_in(1.15)) {
    if (holds(rung)) return rung;
  }
  return std::nullopt;
}

Cleared clear_bands(const Test& holds, Rung threshold, std::span<const Comb> combs, Reach reach, std::size_t threads,
                    const std::function<Rung(Rung)>& move_up) {
  for (std::set<Rung> cleared;;) {
    std::vector<Rung> teeth = teeth_above(threshold, combs, reach);
    std::erase_if(teeth, [&](Rung rung) { return cleared.contains(rung); });
    const std::optional<Rung> failing = first_that_fails(holds, teeth, threads);
    if (!failing) return {threshold, std::nullopt};
    cleared.insert(teeth.begin(), std::find(teeth.begin(), teeth.end(), *failing));
    const Rung moved = move_up ? move_up(*failing) : find_threshold(holds, *failing, 4, reach);
    if (reach.none_holds(moved)) return {threshold, failing};
    threshold = std::max(moved, *failing + 1);
  }
}

}  // namespace thermocline
