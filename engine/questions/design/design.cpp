#include "engine/questions/design/design.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/base/amounts.hpp"
#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "engine/questions/design/shortlist.hpp"

namespace thermocline {
namespace {

constexpr std::size_t wanted_runners_up = 2;

Finding values_of(const Selection& selection) {
  Finding all;
  for (const auto& [path, value] : selection.values)
    all += (all.empty() ? "" : ", ") + printable(path) + " " + as_written(value);
  return all;
}

/// Those that no other matches in both volume and power.
std::vector<Selection> front_of(std::vector<Selection> all) {
  std::erase_if(all, [](const Selection& each) { return !each.volume || !each.power; });
  std::stable_sort(all.begin(), all.end(), [](const Selection& a, const Selection& b) {
    return std::tie(*a.volume, *a.power, a.cost) < std::tie(*b.volume, *b.power, b.cost);
  });
  std::vector<Selection> front;
  for (Selection& each : all) {
    if (front.empty() || *each.power < *front.back().power) front.push_back(std::move(each));
  }
  return front;
}

std::vector<Design> rules_for(Document scenario, SeriesCache& cache) {
  for (const std::string_view path : {"demand.random.flats", "demand.flats"}) {
    const Node* flats = scenario.root().find(path);
    if (flats != nullptr && scenario.root().find("building.flats") == nullptr)
      scenario.set("building.flats", Node(*flats));
  }
  std::vector<Design> rules = list_designs(resolve_scenario(std::move(scenario), cache), cache).designs;
  std::erase_if(rules, [](const Design& design) { return !design.is_rule || !design.power; });
  return rules;
}

/// Puts the candidates to the whole search, the cheapest first.
class Judge {
 public:
  Judge(Shortlist& list, Appraiser& appraiser, DesignResult& result)
      : list_(&list), appraiser_(&appraiser), result_(&result), open_(list.candidates()) {}

  void run() {
    while (!open_.empty() && result_->runners_up.size() < wanted_runners_up) {
      const auto cheapest = std::min_element(open_.begin(), open_.end(), [](const Candidate& a, const Candidate& b) {
        return a.selection.cost < b.selection.cost;
      });
      const Candidate candidate = *cheapest;
      open_.erase(cheapest);
      appraiser_->announce("confirming " + printable(candidate.selection.values.front().first + " " +
                                                     candidate.selection.values.front().second));
      MarginResult margin = appraiser_->margin(candidate.offers);
      margin.is_enough() ? accept(candidate, std::move(margin)) : reject(candidate, std::move(margin));
    }
  }

  /// All that are confirmed, and the rest as far as their estimates hold.
  [[nodiscard]] std::vector<Selection> holding() const {
    std::vector<Selection> all = confirmed_;
    for (const Candidate& candidate : open_) {
      if (candidate.lead >= candidate.needed) all.push_back(candidate.selection);
    }
    return all;
  }

  /// Why the design that comes nearest fails.
  [[nodiscard]] Finding reason() {
    if (!refused_) {
      appraiser_->announce("finding what is missing");
      refused_ = {appraiser_->costed(list_->nearest(), false), appraiser_->margin(list_->nearest())};
    }
    const auto& [selection, margin] = *refused_;
    const Finding lead = "the nearest is " + values_of(selection) + ", and there ";
    if (!(margin.recommended() > margin.given))
      return lead + (margin.why.empty() ? "the supply fails although the size would do" : margin.why);
    return lead +
           Finding("{} would have to be {}", {printable(margin.vary), amount(*margin.recommended(), margin.dimension)});
  }

 private:
  void accept(const Candidate& candidate, MarginResult margin) {
    confirmed_.push_back(candidate.selection);
    if (list_->leads_by_range())
      std::erase_if(open_, [&](const Candidate& other) { return other.group == candidate.group; });
    if (result_->best) return result_->runners_up.push_back(candidate.selection);
    result_->best = candidate.selection;
    result_->margin = std::move(margin);
  }

  void reject(const Candidate& candidate, MarginResult margin) {
    const double shortfall = margin.recommended().value_or(infinity) / margin.given;
    if (list_->leads_by_range()) {
      // A few per cent more may do; if no size lasts, far more is needed, or nothing helps.
      const double factor = std::clamp(1.01 * shortfall, 1.03, 1.5);
      if (std::optional<Candidate> larger = list_->raised(candidate, factor * candidate.lead))
        open_.push_back(*std::move(larger));
    } else if (margin.vary == list_->lead_path() && shortfall > 1) {
      std::erase_if(open_, [&](const Candidate& other) {
        return other.group == candidate.group && other.lead < shortfall * margin.given * (1 - 1e-9);
      });
    }
    if (!refused_ || shortfall <= least_shortfall_) refused_ = {candidate.selection, std::move(margin)};
    least_shortfall_ = std::min(least_shortfall_, shortfall);
  }

  Shortlist* list_;
  Appraiser* appraiser_;
  DesignResult* result_;
  std::vector<Candidate> open_;
  std::vector<Selection> confirmed_;
  std::optional<std::pair<Selection, MarginResult>> refused_;
  double least_shortfall_ = infinity;
};

}  // namespace

DesignResult find_design(const Document& document, const DesignOptions& options, SeriesCache& cache) {
  const DesignPlan plan(document, options.overrides);
  Appraiser appraiser(plan, options, cache);
  Shortlist list(plan, appraiser, cache, options.threads);
  const Scenario sample = read_scenario(list.sample(), cache);
  DesignResult result;
  result.name = plan.name();
  result.combinations = list.combinations();
  add_warnings(result, findings_of(list.warnings()));
  result.rules = rules_for(list.sample(), cache);
  Judge judge(list, appraiser, result);
  judge.run();
  result.front = front_of(judge.holding());
  if (!result.best) result.why = judge.reason();
  result.reason = result.why.text();

  const bool has_tariff =
      std::any_of(sample.heaters.begin(), sample.heaters.end(), [](const Heater& heater) { return heater.tariff; });
  if (has_tariff != plan.present_value().has_value())
    add_warning(result, has_tariff ? "the tariffs do not count, as the design has no \"life\""
                                   : "life does not count, as no heater has a \"tariff\"");
  for (const Heater& heater : sample.heaters) {
    if (has_tariff && !heater.tariff && heater.source.has_own_power())
      add_warning(result, fmt::format("heater {} has no tariff, and runs for free", in_quotes(heater.name)));
  }
  add_warnings(result, result.margin ? result.margin->findings : sample.findings);
  return result;
}

DesignResult find_design(const Document& document, const DesignOptions& options) {
  SeriesCache cache;
  return find_design(document, options, cache);
}

std::vector<std::string> design_inputs(const Document& document, const DesignOptions& options, SeriesCache& cache) {
  const DesignPlan plan(document, options.overrides);
  std::vector<Offer> first;
  for (const Choice& choice : plan.choices()) first.push_back(choice.offers.front());
  for (std::size_t i = 0; i < first.size(); ++i) {
    std::vector<Offer> offers = first;
    for (std::size_t k = 0; k < (plan.choices()[i].range ? 1 : plan.choices()[i].offers.size()); ++k) {
      offers[i] = plan.choices()[i].offers[k];
      try {
        (void)read_scenario(plan.scenario_with(offers), cache);
      } catch (const InputError&) {
        // The search says what is wrong with a choice.
      }
    }
  }
  std::vector<std::string> files = cache.files();
  files.insert(files.end(), plan.files().begin(), plan.files().end());
  return files;
}

}  // namespace thermocline
