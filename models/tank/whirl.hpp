#pragma once

#include <cstddef>
#include <vector>

namespace thermocline {

/// What a plume takes from each node and leaves in it, in W/K, between `first` and `last` inclusive.
struct PlumePath {
  explicit PlumePath(std::size_t nodes) : taken(nodes), left(nodes) {}

  std::vector<double> taken;
  std::vector<double> left;
  std::size_t first = 0;
  std::size_t last = 0;
};

/// A circulation's way round within one tank: from the outlet into a plume, out at the plume's end, and back through
/// the nodes between. The plume moves tens of times the inflow, and its nodes stay nearly mixed, but explicit steps
/// must follow all of it. Other plumes are left to those: they are far from steady, and their erosion would come out
/// wrong.
///
/// This is that motion as a linear operator A on the temperatures, with the flows of one moment, upwind faces and one
/// mixed stream. It only has to be near the truth: a solver damps the true rates with it. It conserves heat.
class Whirl {
 public:
  Whirl(std::size_t nodes, double node_capacity);

  /// Of an inflow that has just left by the node `drain`.
  void follow(const PlumePath& path, double inflow, std::size_t drain);
  void stop() { flow_ = 0; }
  [[nodiscard]] bool turns() const { return flow_ > 0; }

  /// Makes `damp` that of a step of this length.
  void prepare(double length);
  /// Replaces rates r by (I − length A)⁻¹ r.
  void damp(double* rate) const;

 private:
  void pass_on(double* values) const;

  double per_capacity_;
  double flow_ = 0;
  PlumePath path_;
  // Each node's result is these shares of its own rate, of its neighbours' results, and of the stream's.
  std::vector<double> own_;
  std::vector<double> from_below_;
  std::vector<double> from_above_;
  std::vector<double> from_stream_;
  double per_stream_ = 0;
  bool rises_ = false;
  bool sinks_ = false;
};

}  // namespace thermocline
