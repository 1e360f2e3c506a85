#include "engine/simulation/plant/tap_spans.hpp"

#include <algorithm>

namespace thermocline {
namespace {

constexpr std::size_t most_draws = 256;
/// Of the smallest tank, where that is less than two nodes.
constexpr double most_share = 0.04;

/// In nodes below the outlet. A draw of two nodes brings under 1 % of the water from further down, even upwind.
constexpr std::size_t safe_depth = 6;

}  // namespace

bool TapSpans::suit(const Scenario& scenario, const Network& network) {
  if (!scenario.has_store()) return false;
  const std::size_t last = series_ends(scenario.stores()).second;
  if (network.grid(last).node_at(scenario.stores()[last].outlet) < safe_depth) return false;
  const auto is_unsuited = [](const Tank& tank) {
    return std::holds_alternative<MixedZone>(tank.inlet_mixing) || tank.role == Role::loop;
  };
  const auto& taps = scenario.demand.taps;
  return stores_drinking_water(scenario.delivery) && taps.size() == 1 &&
         taps.front().amount.changes_within(0) > busy_changes && scenario.streams.empty() && !scenario.measured &&
         !scenario.has_inline_heater() && std::none_of(scenario.stores().begin(), scenario.stores().end(), is_unsuited);
}

TapSpans::TapSpans(const SignalCursor& cursor, const Scenario& scenario, const Network& network)
    : cursor_(&cursor), grids_(network.grids()) {
  const std::size_t last = series_ends(scenario.stores()).second;
  const Drain outlet = network.grid(last).drain(scenario.stores()[last].outlet);
  lowest_place_ = outlet.place - safe_depth;
  for (const Grid& grid : network.grids()) {
    if (scenario.stores()[grid.index].role == Role::series)
      most_capacity_ = std::min({most_capacity_, 2 * grid.node_capacity, most_share * grid.capacity()});
  }
  draws_.reserve(most_draws);
}

bool TapSpans::could_trip(std::span<const Trigger> triggers, const double* state) const {
  constexpr std::size_t depth = 3;
  return std::any_of(triggers.begin(), triggers.end(), [&](const Trigger& trigger) {
    const auto is_near_floor = [&](const Grid& grid) {
      return trigger.node >= grid.first && trigger.node < grid.first + depth;
    };
    return trigger.side > 0 && (std::any_of(grids_.begin(), grids_.end(), is_near_floor) ||
                                state[trigger.node - depth] < trigger.threshold + 1);
  });
}

void TapSpans::look_ahead(double time, double until, double most) {
  until = std::min(until, time + longest_span);
  draws_.clear();
  double start = time;
  double drawn = 0;
  double cubes = 0;
  double end = 0;
  std::size_t count = 0;
  cursor_->visit_ahead([&](double value, double next) {
    // A draw that does not fit is cut, unless that leaves a sliver of it in the span.
    const double stop = std::min({next, until, value > 0 ? start + (most - drawn) / value : infinity});
    const double length = stop - start;
    if ((stop < next && length < 1) || draws_.size() == most_draws) return false;
    draws_.push_back({start, value});
    drawn += value * length;
    cubes += value * value * value * length;
    start = stop;
    if (value > 0) {
      end = stop;
      count = draws_.size();
    }
    return stop == next;
  });
  if (count < 2) return;
  draws_.resize(count);
  end_ = end;
  amount_ = drawn / (end - time);
  peakiness_ = cubes / (drawn * amount_ * amount_);
}

double TapSpans::lead_at(double time) const {
  double lead = 0;
  for (std::size_t i = 0; i < draws_.size() && draws_[i].start < time; ++i) {
    const double next = std::min(i + 1 < draws_.size() ? draws_[i + 1].start : end_, time);
    lead += (draws_[i].value / amount_ - 1) * (next - draws_[i].start);
  }
  return lead;
}

}  // namespace thermocline
