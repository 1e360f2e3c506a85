#include "models/tank/whirl.hpp"

#include <algorithm>

namespace thermocline {

Whirl::Whirl(std::size_t nodes, double node_capacity)
    : per_capacity_(1 / node_capacity),
      path_(nodes),
      own_(nodes),
      from_below_(nodes),
      from_above_(nodes),
      from_stream_(nodes) {}

void Whirl::follow(const PlumePath& path, double inflow, std::size_t drain) {
  path_.first = std::min(path.first, drain);
  path_.last = std::max(path.last, drain);
  flow_ = inflow;
  for (std::size_t i = path_.first; i <= path_.last; ++i) {
    const bool is_on_path = path.first <= i && i <= path.last;
    flow_ += path_.taken[i] = is_on_path ? path.taken[i] : 0;
    path_.left[i] = is_on_path ? path.left[i] : 0;
  }
  path_.taken[drain] += inflow;
}

void Whirl::prepare(double length) {
  const double scale = length * per_capacity_;
  const double rounding = 1e-12 * flow_;
  double upflow = 0;
  rises_ = sinks_ = false;
  for (std::size_t i = path_.first; i <= path_.last; ++i) {
    const double below = std::max(upflow, 0.0);
    upflow += path_.left[i] - path_.taken[i];
    const double above = upflow < -rounding && i < path_.last ? -upflow : 0;
    own_[i] = 1 / (1 + scale * (path_.left[i] + below + above));
    from_below_[i] = scale * below * own_[i];
    from_above_[i] = scale * above * own_[i];
    from_stream_[i] = scale * path_.left[i];
    rises_ = rises_ || below > rounding;
    sinks_ = sinks_ || above > 0;
  }
  pass_on(from_stream_.data());
  double returning = 0;
  for (std::size_t i = path_.first; i <= path_.last; ++i) returning += path_.taken[i] * from_stream_[i];
  per_stream_ = 1 / (flow_ - returning);
}

/// Each face passes water one way only, so one sweep up and one down solve the whole chain.
void Whirl::pass_on(double* values) const {
  double below = 0;
  for (std::size_t i = path_.first; i <= path_.last; ++i) {
    values[i] *= own_[i];
    if (rises_) below = values[i] += from_below_[i] * below;
  }
  if (!sinks_) return;
  double above = values[path_.last];
  for (std::size_t i = path_.last; i-- > path_.first;) above = values[i] += from_above_[i] * above;
}

void Whirl::damp(double* rate) const {
  pass_on(rate);
  double stream = 0;
  for (std::size_t i = path_.first; i <= path_.last; ++i) stream += path_.taken[i] * rate[i];
  stream *= per_stream_;
  for (std::size_t i = path_.first; i <= path_.last; ++i) rate[i] += from_stream_[i] * stream;
}

}  // namespace thermocline
