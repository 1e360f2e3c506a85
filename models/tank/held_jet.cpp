#include "models/tank/held_jet.hpp"

#include <algorithm>

namespace thermocline {

double* HeldJet::begin(const Port& port) {
  if (port_ != nullptr && port_ != &port) std::fill(trade_.data() + shares_.first, trade_.data() + shares_.last, 0.0);
  for (std::size_t i = plume_.first; i < plume_.last; ++i) taken_[i] = left_[i] = upflow_[i] = 0;
  port_ = &port;
  return trade_.data();
}

void HeldJet::hold(const JetResult& jet, const PlumePath* path, double inflow, JetExchange exchange, double* mixing) {
  const std::size_t node = port_->node;
  plume_ = path != nullptr ? NodeRange{path->first, path->last + 1} : NodeRange{node, node + 1};
  left_[node] = 1;
  const double per_inflow = 1 / inflow;
  double flow = 1;
  double upflow = 0;
  for (std::size_t i = plume_.first; path != nullptr && i < plume_.last; ++i) {
    mixing[i] += path->taken[i];
    flow += taken_[i] = path->taken[i] * per_inflow;
    left_[i] = path->left[i] * per_inflow;
    upflow += left_[i] - taken_[i] - (i == node ? 1 : 0);
    if (i < path->last) upflow_[i] = upflow;
  }
  const NodeRange reach = port_->nozzle.reach;
  shares_ = {.first = std::min(reach.first, plume_.first & ~(width_ - 1)),
             .last = std::max(reach.last, (plume_.last + width_ - 1) & ~(width_ - 1)),
             .trade = trade_.data(),
             .taken = taken_.data(),
             .left = left_.data(),
             .upflow = upflow_.data(),
             .port = static_cast<double>(static_cast<int>(node)),
             .in_the_jet = jet.own_share,
             .in_the_plume = 1 / flow};
  exchange_ = exchange;
  is_held_ = true;
}

}  // namespace thermocline
