#include "tools/report/run_digest.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace thermocline::report {
namespace {

constexpr std::size_t most_stretches = 9000;  // a year by the hour
constexpr std::size_t most_bytes = 2'500'000;
constexpr std::size_t most_nodes = 60;
constexpr std::size_t rows_before_worst = 90;
constexpr std::size_t rows_after_worst = 45;

enum Used : std::size_t {
  supply,
  lowest,
  setpoint,
  mean,
  flow,
  supplied,
  delivered,
  unmet,
  tank_loss,
  pipe_loss,
  heaters,
  loop_return,
  network_return,
  network_flow
};
constexpr auto used_names = std::to_array<std::string_view>(
    {"supply_temperature", "lowest_supply", "setpoint", "mean_temperature", "tap_flow", "supplied_power",
     "delivered_power", "unmet_power", "tank_loss_power", "pipe_loss_power", "heater_power",
     "circulation_return_temperature", "network_return_temperature", "network_flow"});

void absorb(RunDigest::Stretch& stretch, const RunDigest::Stretch& next) {
  stretch.end = next.end;
  stretch.supply_low = std::min(stretch.supply_low, next.supply_low);
  stretch.supply_high = std::max(stretch.supply_high, next.supply_high);
  if (!std::isnan(next.worst_supply) &&
      !(stretch.worst_supply - stretch.setpoint <= next.worst_supply - next.setpoint)) {
    stretch.worst_supply = next.worst_supply;
    stretch.setpoint = next.setpoint;
  }
  stretch.flow_peak = std::max(stretch.flow_peak, next.flow_peak);
  for (std::size_t i = 0; i < next.heater_peaks.size(); ++i)
    stretch.heater_peaks[i] = std::max(stretch.heater_peaks[i], next.heater_peaks[i]);
  stretch.loop_return = std::fmin(stretch.loop_return, next.loop_return);
  stretch.network_return = std::fmax(stretch.network_return, next.network_return);
  stretch.network_flow = std::fmax(stretch.network_flow, next.network_flow);
  stretch.drawn = next.drawn;
  stretch.heater_heat = next.heater_heat;
  stretch.supplied = next.supplied;
  stretch.demanded = next.demanded;
  stretch.lost = next.lost;
  if (next.coldest < stretch.coldest) {
    stretch.coldest = next.coldest;
    stretch.nodes = next.nodes;
  }
}

/// At least `rows`, and so many that they make up a length that days divide into.
std::size_t round_stride(std::size_t rows, double step) {
  for (const double minutes : {1, 2, 5, 10, 15, 20, 30, 60, 120, 180, 240, 360, 720, 1440}) {
    const double count = minutes * units::minute / step;
    if (rows > 1 && count >= static_cast<double>(rows) && count == std::floor(count))
      return static_cast<std::size_t>(count);
  }
  return rows;
}

}  // namespace

void RunDigest::begin(const TraceLayout& layout) {
  layout_ = layout;
  for (const std::string_view name : used_names) offsets_.push_back(layout.place_of(name));
  const std::vector<std::size_t> tanks = layout.tanks.empty() ? std::vector{layout.heights.size()} : layout.tank_nodes;
  std::size_t first = 0;
  for (const std::size_t nodes : tanks) {
    const std::size_t shown = std::min(nodes, std::max<std::size_t>(most_nodes / tanks.size(), 8));
    for (std::size_t i = 0; i < shown; ++i)
      shown_nodes_.push_back(first + (shown > 1 ? i * (nodes - 1) / (shown - 1) : 0));
    first += nodes;
  }
  const std::size_t bytes_each = 100 + 2 * shown_nodes_.size() + 16 * layout.heaters.size();
  const std::size_t stretches = std::min(most_stretches, most_bytes / bytes_each);
  rows_per_stretch_ = (layout.rows + stretches - 1) / stretches;
  latest_.heater_heat.resize(layout.heaters.size());
}

RunDigest::Stretch RunDigest::stretch_of(const TraceRow& row) {
  const double hours = (row.time - latest_.end) / units::hour;
  const auto powers = row.values.subspan(*offsets_[heaters], layout_.heaters.size());
  Stretch single{.end = row.time,
                 .supply_low = std::fmin(value(row, supply), value(row, lowest)),
                 .supply_high = value(row, supply),
                 .worst_supply = value(row, lowest),
                 .setpoint = value(row, setpoint),
                 .flow_peak = value(row, flow),
                 .heater_peaks = {powers.begin(), powers.end()},
                 .drawn = latest_.drawn + 60 * hours * value(row, flow),
                 .supplied = latest_.supplied + hours * value(row, supplied),
                 .demanded = latest_.demanded + hours * (value(row, delivered) + value(row, unmet)),
                 .lost = latest_.lost + hours * (value(row, tank_loss) + value(row, pipe_loss)),
                 .heater_heat = latest_.heater_heat,
                 .nodes = {},
                 .coldest = value(row, mean),
                 .loop_return = value(row, loop_return),
                 .network_return = value(row, network_return),
                 .network_flow = value(row, network_flow)};
  for (const std::size_t node : shown_nodes_) single.nodes.push_back(row.nodes[node]);
  for (std::size_t i = 0; i < powers.size(); ++i) single.heater_heat[i] += hours * powers[i];
  return single;
}

void RunDigest::follow_worst(const Stretch& single) {
  recent_.push_back(single);
  if (recent_.size() > rows_before_worst) recent_.pop_front();
  if (single.worst_supply - single.setpoint < least_margin_) {
    least_margin_ = single.worst_supply - single.setpoint;
    close_up_.assign(recent_.begin(), recent_.end());
    rows_to_follow_ = rows_after_worst;
  } else if (rows_to_follow_ > 0) {
    close_up_.push_back(single);
    --rows_to_follow_;
  }
}

void RunDigest::row(const TraceRow& row) {
  latest_ = stretch_of(row);
  follow_worst(latest_);
  const std::size_t index = rows_seen_++;
  if (index == 1) rows_per_stretch_ = round_stride(rows_per_stretch_, row.time);
  if (index == 0 || (index - 1) % rows_per_stretch_ == 0) {
    overview_.push_back(latest_);
  } else {
    absorb(overview_.back(), latest_);
  }
}

}  // namespace thermocline::report
