#include "engine/questions/margin/required.hpp"

#include <algorithm>
#include <array>

#include "engine/base/threads.hpp"
#include "engine/questions/margin/trials.hpp"

namespace thermocline {
namespace {

/// A long run costs more, and meets so many timings that it seldom has a lone band far above its threshold.
int stride_for(double duration) {
  if (duration <= 10 * units::day) return 6;
  return duration <= 45 * units::day ? 12 : 24;
}

class Search {
 public:
  Search(const SearchContext& context, const Document& document)
      : context_(&context),
        document_(&document),
        reach_(context.reach()),
        trials_(context, document),
        own_([this](Rung rung) { return trials_.holds(value_at(rung)); }),
        cvode_([this](Rung rung) { return trials_.holds_on_cvode(value_at(rung)); }) {}

  Required run(bool confirm) {
    const Solver solver = context_->options().solver;
    const bool has_second_opinion = confirm && solver != Solver::cvode;
    found_.threshold = first_threshold();
    if (reach_.is_inside(found_.threshold) && has_thermostat(context_->scenario())) look_for_bands();
    const Solver last_word = has_second_opinion ? Solver::cvode : solver;
    if (has_second_opinion && reach_.is_inside(found_.threshold)) (void)trials_.survey(value_at(found_.threshold));
    const double given = context_->given();
    for_each_in_parallel(has_second_opinion ? 2 : 1, context_->options().threads, [&](std::size_t task) {
      if (task == 0) found_.given_holds = has_second_opinion ? given_holds_on_cvode() : trials_.holds(given);
      if (task == 1) consult_cvode();
    });
    found_.trials.push_back({given, found_.given_holds, last_word});
    reconcile_with_given(has_second_opinion);
    if (reach_.all_hold(found_.threshold)) look_for_an_upper_limit();
    list_trials(own_, solver);
    list_trials(cvode_, Solver::cvode);
    std::stable_sort(found_.trials.begin(), found_.trials.end(),
                     [](const Trial& a, const Trial& b) { return a.value < b.value; });
    return found_;
  }

 private:
  /// What CVODE does not run in whole must hold in whole on `fast`.
  [[nodiscard]] bool given_holds_on_cvode() const {
    return (!trials_.has_shortcuts() || trials_.holds(context_->given())) && trials_.holds_on_cvode(context_->given());
  }

  void list_trials(const RememberedTest& test, Solver solver) {
    for (const auto& [rung, holds] : test.known())
      found_.trials.push_back({context_->as_tried(value_at(rung)), holds, solver});
  }

  /// Where the shortcuts put the threshold. The hard days are found again there, as other days may decide at that size.
  Rung estimate() {
    const Test seems_to_hold = [this](Rung rung) { return trials_.seems_to_hold(value_at(rung)); };
    Rung guess = context_->start();
    for (const int first_step : {rungs_in(1.5), rungs_in(1.03)}) {
      if (const std::optional<bool> holds = trials_.survey(value_at(guess))) own_.note(guess, *holds);
      guess = find_threshold(seems_to_hold, guess, first_step, reach_, first_step > 100 ? 10 : 1);
      if (!reach_.is_inside(guess)) return std::clamp(guess, reach_.lowest, reach_.highest);
    }
    for_each_in_parallel(2, context_->options().threads,
                         [&](std::size_t i) { (void)own_.holds(guess - static_cast<int>(i)); });
    return guess;
  }

  Rung first_threshold() {
    const Rung threshold = trials_.has_shortcuts()
                               ? find_threshold(own_.test(), estimate(), 1, reach_)
                               : find_threshold(own_.test(), context_->start(), rungs_in(1.5), reach_);
    if (!reach_.none_holds(threshold)) return threshold;
    // The walk may have stepped over a window of sizes that hold, or less may be better than more.
    const Reach nearer{reach_.lowest, std::min(reach_.highest, context_->start() + rungs_in(30))};
    const std::optional<Rung> holding = any_that_holds(own_.test(), nearer);
    if (!holding) return threshold;
    const Rung lower_end = find_threshold(own_.test(), *holding, rungs_in(1.15), reach_);
    if (reach_.is_inside(lower_end)) return lower_end;
    found_.also_holds_at = value_at(*holding);
    return threshold;
  }

  void look_for_bands() {
    const int stride = stride_for(context_->scenario().simulation.duration);
    const std::array<Comb, 5> combs{{{1.03, 3}, {1.12, 6}, {1.4, stride}, {2, 2 * stride}, {3, 144}}};
    RememberedTest screen(
        [this](Rung rung) { return trials_.has_shortcuts() && trials_.seems_to_hold(value_at(rung)); });
    const Test tooth = [&](Rung rung) { return screen.holds(rung) || own_.holds(rung); };
    const Cleared cleared =
        clear_bands(own_.test(), found_.threshold, combs, reach_, context_->options().threads, tooth);
    if (cleared.threshold > found_.threshold) found_.also_holds_at = value_at(found_.threshold);
    if (cleared.fails_above) found_.also_fails_at = value_at(*cleared.fails_above);
    found_.threshold = cleared.threshold;
    for (const double factor : {1.5, 1.35, 1.25, 1.18, 1.13, 1.09, 1.06, 1.04, 1.02, 1.01}) {
      const Rung below = found_.threshold - rungs_in(factor);
      if (!found_.also_holds_at && below >= reach_.lowest && (!trials_.has_shortcuts() || screen.holds(below)) &&
          own_.holds(below))
        found_.also_holds_at = value_at(below);
    }
  }

  void consult_cvode() {
    // A store that is all but absent would cost CVODE far more than the answer is worth.
    if (!reach_.is_inside(found_.threshold)) return;
    if (cvode_.holds(found_.threshold)) {
      found_.cvode_holds_below = cvode_.holds(found_.threshold - 1) && cvode_.holds(found_.threshold - rungs_in(1.01));
      return;
    }
    found_.by_fast = found_.threshold;
    found_.threshold = find_threshold(cvode_.test(), found_.threshold, trials_.has_shortcuts() ? 3 : 1, reach_);
    // CVODE has seen only a part of a long run there.
    if (trials_.has_shortcuts() && reach_.is_inside(found_.threshold) && !own_.holds(found_.threshold))
      found_.threshold = find_threshold([this](Rung rung) { return own_.holds(rung) && cvode_.holds(rung); },
                                        found_.threshold, 1, reach_);
  }

  /// The given value is one more trial, and may show a band that the combs have missed.
  void reconcile_with_given(bool on_cvode) {
    const Test holds = [&](Rung rung) {
      return ((on_cvode && !trials_.has_shortcuts()) || own_.holds(rung)) && (!on_cvode || cvode_.holds(rung));
    };
    const double given = context_->given();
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
      const double value = factor * context_->given();
      if (found_.also_fails_at || !context_->scenario_at(*document_, value)) return;
      if (!trials_.holds(value)) found_.also_fails_at = value;
    }
  }

  const SearchContext* context_;
  const Document* document_;
  Reach reach_;
  Trials trials_;
  RememberedTest own_;
  RememberedTest cvode_;
  Required found_;
};

}  // namespace

Required find_required(const SearchContext& context, const Document& document, bool confirm) {
  return Search(context, document).run(confirm);
}

}  // namespace thermocline
