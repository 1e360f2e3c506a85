#include "engine/questions/margin/required.hpp"

#include <algorithm>
#include <cmath>

#include "engine/questions/margin/known_days.hpp"

namespace thermocline {
namespace {

class StatedRun {
 public:
  StatedRun(const Family& family, int doublings)
      : family_(&family),
        reach_(family.reach()),
        own_(family, {family.options().solver, doublings}, KnownDays::Horizon::stated),
        whole_on_cvode_(family, {Solver::cvode, doublings}, KnownDays::Horizon::stated) {}

  Required run(bool confirm) {
    const Solver solver = family_->options().solver;
    const bool has_second_opinion = confirm && solver != Solver::cvode;
    found_.threshold = first_threshold();
    if (reach_.is_inside(found_.threshold) && family_->has_thermostat()) look_for_bands();
    if (has_second_opinion) consult_cvode();
    found_.given_holds = given_holds(has_second_opinion);
    found_.trials.push_back({family_->given(), found_.given_holds, has_second_opinion ? Solver::cvode : solver});
    reconcile_with_given(has_second_opinion);
    if (reach_.all_hold(found_.threshold)) look_for_an_upper_limit();
    found_.fails_late = own_.fails_late(found_.threshold - 1) || whole_on_cvode_.fails_late(found_.threshold - 1);

    for (const auto& [rung, holds] : own_.trials())
      found_.trials.push_back({family_->as_tried(value_at(rung)), holds, solver});
    for (const auto& [rung, holds] : on_cvode_)
      found_.trials.push_back({family_->as_tried(value_at(rung)), holds, Solver::cvode});
    std::stable_sort(found_.trials.begin(), found_.trials.end(),
                     [](const Trial& a, const Trial& b) { return a.value < b.value; });
    return found_;
  }

 private:
  static constexpr std::size_t spells_on_cvode = 2;

  bool holds_on_cvode(Rung rung) {
    if (!on_cvode_.contains(rung))
      on_cvode_[rung] = own_.has_shortcuts() ? own_.seems_to_hold(value_at(rung), Solver::cvode, spells_on_cvode)
                                             : whole_on_cvode_.holds(rung);
    return on_cvode_[rung];
  }

  /// What CVODE does not run in whole must hold in whole on `fast`.
  bool given_holds(bool on_cvode) {
    if (on_cvode && !own_.has_shortcuts()) return whole_on_cvode_.survey(family_->given());
    return own_.survey(family_->given()) && (!on_cvode || own_.seems_to_hold(family_->given(), Solver::cvode, 1));
  }

  Rung first_threshold() {
    const Rung threshold = own_.least(family_->start(), rungs_in(1.5));
    if (!reach_.none_holds(threshold)) return threshold;
    // The walk may have stepped over a window of sizes that hold, or less may be better than more.
    const Reach nearer{reach_.lowest, std::min(reach_.highest, family_->start() + rungs_in(30))};
    const std::optional<Rung> holding = any_that_holds([this](Rung rung) { return own_.holds(rung); }, nearer);
    if (!holding) return threshold;
    const Rung lower_end = own_.least(*holding, rungs_in(1.15));
    if (reach_.is_inside(lower_end)) return lower_end;
    found_.also_holds_at = value_at(*holding);
    return threshold;
  }

  void look_for_bands() {
    const bool is_long = family_->scenario().simulation.duration > policy::longest_without_shortcuts;
    const std::span<const Comb> combs =
        is_long ? std::span<const Comb>(policy::bands_of_months) : policy::bands_of_days;
    const Test tooth = [&](Rung rung) {
      return (own_.has_shortcuts() && own_.seems_to_hold(value_at(rung))) || own_.quietly_holds(rung);
    };
    const Cleared cleared = clear_bands(tooth, found_.threshold, combs, reach_, family_->options().threads,
                                        [this](Rung failing) { return own_.least(failing, 4); });
    if (cleared.threshold > found_.threshold) found_.also_holds_at = value_at(found_.threshold);
    if (cleared.fails_above) found_.also_fails_at = value_at(*cleared.fails_above);
    found_.threshold = cleared.threshold;
    for (const double factor : {1.5, 1.35, 1.25, 1.18, 1.13, 1.09, 1.06, 1.04, 1.02, 1.01}) {
      const Rung below = found_.threshold - rungs_in(factor);
      if (!found_.also_holds_at && below >= reach_.lowest &&
          (!own_.has_shortcuts() || own_.seems_to_hold(value_at(below))) && own_.holds(below))
        found_.also_holds_at = value_at(below);
    }
  }

  void consult_cvode() {
    // A store that is all but absent would cost CVODE far more than the answer is worth.
    if (!reach_.is_inside(found_.threshold)) return;
    if (holds_on_cvode(found_.threshold)) {
      found_.cvode_holds_below = !own_.has_shortcuts() && holds_on_cvode(found_.threshold - 1) &&
                                 holds_on_cvode(found_.threshold - rungs_in(1.01));
      return;
    }
    found_.by_fast = found_.threshold;
    found_.threshold = find_threshold([this](Rung rung) { return holds_on_cvode(rung); }, found_.threshold,
                                      own_.has_shortcuts() ? 3 : 1, reach_);
    // CVODE has seen only a part of a long run there.
    if (own_.has_shortcuts() && reach_.is_inside(found_.threshold) && !own_.holds(found_.threshold))
      found_.threshold = own_.least(found_.threshold, 4);
  }

  /// The given value is one more trial, and may show a band that the combs have missed.
  void reconcile_with_given(bool on_cvode) {
    const Test holds = [&](Rung rung) {
      return on_cvode && !own_.has_shortcuts() ? holds_on_cvode(rung) : own_.holds(rung);
    };
    const double given = family_->given();
    if (found_.given_holds && given < value_at(found_.threshold - 1) && !found_.also_holds_at)
      found_.also_holds_at = given;
    if (found_.given_holds || reach_.none_holds(found_.threshold) || given < value_at(found_.threshold)) return;
    const Rung above = rung_at(given) + 1;
    const Rung moved = holds(above) ? above : find_threshold(holds, above, 4, reach_);
    if (reach_.none_holds(moved)) {
      found_.also_fails_at = given;
      return;
    }
    if (!found_.also_holds_at && reach_.is_inside(found_.threshold)) found_.also_holds_at = value_at(found_.threshold);
    found_.threshold = moved;
  }

  void look_for_an_upper_limit() {
    for (const double factor : {2.0, 5.0, 20.0}) {
      const double size = factor * family_->given();
      if (found_.also_fails_at || !family_->at(size)) return;
      if (!own_.survey(size)) found_.also_fails_at = size;
    }
  }

  const Family* family_;
  Reach reach_;
  KnownDays own_;
  KnownDays whole_on_cvode_;
  std::map<Rung, bool> on_cvode_;
  Required found_;
};

/// Richardson's estimate, at the order that the last three grids show, kept between 1/2 and 2.
std::optional<double> grid_error(const std::vector<GridResult>& grids) {
  const std::size_t n = grids.size();
  if (n < 2 || !std::all_of(grids.begin(), grids.end(), [](const GridResult& grid) { return grid.required; }))
    return std::nullopt;
  const double last_change = *grids[n - 1].required - *grids[n - 2].required;
  double ratio = 2;
  if (n > 2 && last_change != 0)
    ratio = std::clamp((*grids[n - 2].required - *grids[n - 3].required) / last_change, std::sqrt(2.0), 4.0);
  return *grids.front().required - (*grids.back().required + last_change / (ratio - 1));
}

}  // namespace

Required find_required(const Family& family, bool confirm, int doublings) {
  return StatedRun(family, doublings).run(confirm);
}

Refinement refine(const Family& family, const Required& first, int count) {
  Refinement refinement;
  std::optional<double> deciding_moment;
  for (int doublings = 0; doublings <= count && family.can_double_nodes(doublings); ++doublings) {
    const Required found = doublings == 0 ? first : find_required(family, false, doublings);
    GridResult& row =
        refinement.grids.emplace_back(GridResult{family.scenario().stores().front().nodes << doublings, std::nullopt});
    if (family.reach().all_hold(found.threshold)) row.required = 0;
    if (family.reach().is_inside(found.threshold)) row.required = family.as_tried(value_at(found.threshold));
    // Thresholds can be compared only if the same draw decides each, with the heater doing the same.
    if (const auto failing = family.at(value_at(found.by_fast.value_or(found.threshold) - 1), doublings);
        failing && family.has_thermostat()) {
      const double moment =
          simulate(*failing, family.run_options(family.options().solver, true)).verdict.first_failure.value_or(0);
      refinement.has_bands = refinement.has_bands || found.also_holds_at || found.also_fails_at ||
                             std::abs(moment - deciding_moment.value_or(moment)) > units::hour;
      deciding_moment = moment;
    }
  }
  if (!refinement.has_bands) refinement.error = grid_error(refinement.grids);
  return refinement;
}

}  // namespace thermocline
