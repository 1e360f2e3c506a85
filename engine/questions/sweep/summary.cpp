#include "engine/questions/sweep/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/base/strings.hpp"
#include "engine/input/document/document.hpp"
#include "models/units.hpp"

namespace thermocline {
namespace {

template <class Test>
std::optional<std::size_t> find_axis(const SweepLayout& layout, Test test) {
  for (std::size_t i = 0; i < layout.axes.size(); ++i) {
    if (layout.axes[i].is_plain() && test(lower_case(layout.axes[i].name))) return i;
  }
  return std::nullopt;
}

SweepLayout without_axis(const SweepLayout& layout, std::size_t axis) {
  SweepLayout reduced;
  reduced.axes = layout.axes;
  reduced.axes.erase(reduced.axes.begin() + static_cast<std::ptrdiff_t>(axis));
  return reduced;
}

/// A case's index once an axis is taken away.
std::size_t group_of(const SweepLayout& layout, std::size_t axis, std::size_t index) {
  std::size_t inner = 1;
  for (std::size_t i = axis + 1; i < layout.axes.size(); ++i) inner *= layout.axes[i].size();
  return index / (inner * layout.axes[axis].size()) * inner + index % inner;
}

double relative_difference(double a, double b) {
  return a == b ? 0 : std::abs(a - b) / std::max(std::abs(a), std::abs(b));
}

/// The least of the values that at least a share of them do not exceed.
double quantile(std::vector<double> values, double share) {
  if (values.empty()) return not_a_number;
  std::sort(values.begin(), values.end());
  const double rank = std::max(1.0, std::ceil(share * static_cast<double>(values.size()) - 1e-9));
  const double value = values[static_cast<std::size_t>(rank) - 1];
  return std::isinf(value) ? not_a_number : value;
}

/// From what a sweep's file holds too, so that shards can be merged. A tank that names no construction is ideal.
std::string construction_of(const SweepLayout& layout) {
  const auto has_a_say = [](const std::string& path) {
    return path.ends_with("construction") || path == "tank" || path == "tanks";
  };
  if (find_axis(layout, has_a_say)) return "varied";
  if (layout.scenario.empty()) return {};
  const Document scenario = Document::parse(layout.scenario);
  std::string found;
  for (const std::string& tank : tank_paths(scenario)) {
    if (scenario.root().find(tank) == nullptr) continue;
    const Node* node = scenario.root().find(tank + ".construction");
    const std::string name = node != nullptr ? lower_case(node->text) : "ideal";
    found = found.empty() || found == name ? name : "mixed";
  }
  return found;
}

}  // namespace

Estimate Estimate::of(double events, double trials) {
  constexpr double z = 1.959963984540054;
  const double centre = (events + z * z / 2) / (trials + z * z);
  const double half = z * std::sqrt(events * (trials - events) / trials + z * z / 4) / (trials + z * z);
  return {events / trials, events == 0 && trials > 0 ? 0 : centre - half,
          events == trials && trials > 0 ? 1 : centre + half};
}

Summariser::Summariser(const SweepLayout& layout, bool is_whole) : layout_(&layout) {
  summary_.name = layout.name;
  summary_.construction = construction_of(layout);
  summary_.demand = layout.demand;
  const auto changes_demand = [](const std::string& path) {
    return path.starts_with("demand") && !path.ends_with(".seed");
  };
  if (!layout.demand.empty() && find_axis(layout, changes_demand)) summary_.demand = "varied, from " + layout.demand;
  if (is_whole)
    seed_axis_ = find_axis(
        layout, [](const std::string& path) { return path.starts_with("demand.") && path.ends_with(".seed"); });
  if (!seed_axis_) return;
  const std::size_t groups = layout.cases() / layout.axes[*seed_axis_].size();
  trials_.resize(groups);
  shortfalls_.resize(groups);
  volumes_.resize(groups, not_a_number);
  if (layout.is_margin_job()) required_.resize(groups);
}

void Summariser::add_audit(std::size_t index, std::span<const double> values) {
  Audit& audit = summary_.audit;
  ++audit.cases;
  audit.margin = std::fmax(audit.margin, std::abs(values[column::min_margin] - values[column::audit_min_margin]));
  audit.supplied =
      std::fmax(audit.supplied, relative_difference(values[column::ledger], values[column::audit_supplied]));
  bool flips = values[column::holds] != values[column::audit_holds];
  if (layout_->is_margin_job()) {
    audit.required =
        std::fmax(audit.required, relative_difference(values[column::required], values[column::audit_required]));
    flips = flips || std::isnan(values[column::required]) != std::isnan(values[column::audit_required]);
  }
  if (!flips) return;
  audit.flips.push_back(index);
  constexpr std::size_t most_warnings = 10;
  if (audit.flips.size() <= most_warnings)
    add_warning(summary_, "CVODE gives another verdict for " + layout_->describe(index));
}

void Summariser::add(std::size_t index, std::span<const double> values, const std::string& message) {
  const auto status = static_cast<CaseStatus>(values[column::status]);
  if (status == CaseStatus::not_run) return;
  ++summary_.cases;
  if (status != CaseStatus::done) {
    if (summary_.errors++ == 0) summary_.first_error = layout_->describe(index) + ": " + message;
    return;
  }
  if (!message.empty() && remarks_++ == 0) first_remark_ = layout_->describe(index) + ": " + message;
  const bool holds = values[column::holds] > 0;
  ++(values[layout_->verdict_column()] > 0 ? summary_.holding : summary_.failing);
  if (values[column::audited] > 0) add_audit(index, values);
  if (!seed_axis_) return;
  const std::size_t group = group_of(*layout_, *seed_axis_, index);
  trials_[group] += 1;
  shortfalls_[group] += holds ? 0 : 1;
  volumes_[group] = values[column::volume];
  if (layout_->is_margin_job())
    required_[group].push_back(std::isnan(values[column::required]) ? infinity : values[column::required]);
}

void Summariser::find_required(Reliability& reliability) {
  const double share = layout_->reliability;
  if (layout_->is_margin_job()) {
    reliability.required_groups = reliability.groups;
    reliability.required_unit = layout_->margin_unit;
    for (std::vector<double>& values : required_) reliability.required.push_back(quantile(std::move(values), share));
    return;
  }
  const auto axis = find_axis(reliability.groups,
                              [](const std::string& path) { return path == "tank.volume" || path == all_volumes; });
  if (!axis) return;
  reliability.required_groups = without_axis(reliability.groups, *axis);
  reliability.required_unit = "l";
  reliability.required.resize(reliability.required_groups.cases(), not_a_number);
  // The smallest volume above every one that is too risky.
  std::vector<double> too_risky(reliability.required.size());
  for (std::size_t group = 0; group < volumes_.size(); ++group) {
    double& largest = too_risky[group_of(reliability.groups, *axis, group)];
    if (reliability.shortfall[group].value > 1 - share + 1e-12) largest = std::max(largest, volumes_[group]);
  }
  for (std::size_t group = 0; group < volumes_.size(); ++group) {
    const std::size_t at = group_of(reliability.groups, *axis, group);
    if (volumes_[group] > too_risky[at])
      reliability.required[at] = std::fmin(reliability.required[at], volumes_[group]);
  }
}

SweepSummary Summariser::finish() {
  if (remarks_ > 0) {
    add_warning(summary_, fmt::format("{} of the cases that ran have a remark in \"message\"; the first is {}",
                                      remarks_, first_remark_));
  }
  if (!seed_axis_) return summary_;
  Reliability& reliability = summary_.reliability.emplace();
  reliability.groups = without_axis(*layout_, *seed_axis_);
  reliability.groups.reliability = layout_->reliability;
  reliability.seeds = layout_->axes[*seed_axis_].size();
  for (std::size_t group = 0; group < trials_.size(); ++group)
    reliability.shortfall.push_back(Estimate::of(shortfalls_[group], trials_[group]));
  find_required(reliability);
  if (!reliability.required.empty() && static_cast<double>(reliability.seeds) * (1 - layout_->reliability) < 1 - 1e-9) {
    add_warning(summary_, fmt::format("{} seeds are too few to show a reliability of {} %", reliability.seeds,
                                      number_text(100 * layout_->reliability)));
  }
  return summary_;
}

}  // namespace thermocline
