#pragma once

#include "engine/simulation/plant/plant.hpp"

namespace thermocline {

/// Heun's scheme with its rates damped by the tanks' whirls: the linearly implicit scheme ROS2 of Verwer et al. (1999).
/// It is of second order however rough the whirls are, conserves heat, and leaves a steady state as it is. Only what
/// is no part of a whirl limits its step.
class DampedScheme {
 public:
  explicit DampedScheme(Plant& plant);

  /// Takes the whirls from the plant's latest rates, which were those at the step's start.
  void begin(const Pace& pace);

  /// Returns the error against the first stage alone, in K² summed over the nodes. It is infinite if the plant has sped
  /// up too much, or if the step has overshot to a new extreme.
  double advance(const NodeArray& start, const NodeArray& rate, double length, NodeArray& result);

 private:
  void damp(NodeArray& rate);
  void finish_stage(double length, NodeArray& state);

  Plant* plant_;
  Kernels kernels_ = kernels();
  NodeArray first_;
  NodeArray second_;
  double heating_ = 0;
};

}  // namespace thermocline
