#include "engine/simulation/solvers/damped_scheme.hpp"

#include <cmath>

#include "engine/simulation/solvers/stepper.hpp"

namespace thermocline {

DampedScheme::DampedScheme(Plant& plant) : plant_(&plant), first_(plant.state_size()), second_(plant.state_size()) {}

void DampedScheme::begin(const Pace& pace) {
  heating_ = pace.heating;
  for (const Grid& grid : plant_->network().grids()) plant_->network().store(grid.index).capture_whirl();
}

void DampedScheme::damp(NodeArray& rate) {
  for (const Grid& grid : plant_->network().grids()) {
    if (const Whirl& whirl = plant_->network().store(grid.index).whirl(); whirl.turns())
      whirl.damp(rate.data() + grid.first);
  }
}

void DampedScheme::finish_stage(double length, NodeArray& state) {
  plant_->mix(state.data());
  const Metal& metal = plant_->network().metal();
  if (metal.places() == 0) return;
  metal.exchange(state.data(), length);
  plant_->mix(state.data());
}

double DampedScheme::advance(const NodeArray& start, const NodeArray& rate, double length, NodeArray& result) {
  const std::size_t size = start.size();
  for (const Grid& grid : plant_->network().grids()) {
    if (Whirl& whirl = plant_->network().store(grid.index).whirl(); whirl.turns()) whirl.prepare(length);
  }
  const auto add = [&](const NodeArray& from, double factor, const NodeArray& added, NodeArray& sum) {
    kernels_.euler_step({from.data(), from.data(), added.data(), factor, 0}, size, sum.data());
  };
  add(rate, 0, rate, first_);
  damp(first_);
  add(start, length, first_, result);
  finish_stage(length, result);

  const Pace pace = plant_->rates(result.data(), second_.data(), Stage::second);
  const bool is_sound = plant_->network().calm_pace().stability * length <= room_to_speed_up &&
                        std::abs(pace.heating - heating_) * length <= greatest_surprise;
  add(second_, -2, first_, second_);
  damp(second_);
  add(second_, 2, first_, second_);
  kernels_.euler_step({start.data(), result.data(), second_.data(), length, 0.5}, size, result.data());
  finish_stage(length / 2, result);
  if (!is_sound || !plant_->network().is_bounded(start.data(), result.data())) return infinity;
  const StageRates stages{{first_.data(), second_.data(), first_.data(), first_.data()}, {1, -1, 0, 0}};
  return length * length / 4 * kernels_.squared_error(stages, plant_->network().end());
}

}  // namespace thermocline
