#include "engine/questions/design/shortlist.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <cmath>

#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "engine/base/threads.hpp"
#include "engine/questions/margin/varied.hpp"

namespace thermocline {
namespace {

constexpr double most_groups = 2000;
/// An estimate leaves out the allowances for grid and solver, and is this far from the whole search at most.
constexpr double usual_allowance = 1.03;
constexpr double least_share = 0.85;

/// How well a value of which more is better serves as the lead; zero for any other.
int rank_of(const Choice& choice, Dimension dimension) {
  const bool is_volume =
      dimension == Dimension::volume && (choice.path.starts_with("tank") || choice.path == "total_volume");
  if (!choice.range) return is_volume ? 1 : 0;
  if (choice.range->from <= 0) return 0;
  if (is_volume) return 3;
  if (!choice.path.starts_with("heaters") || lower_case(choice.path).ends_with("min_power")) return 0;
  if (dimension == Dimension::power) return 4;
  return dimension == Dimension::area || dimension == Dimension::conductance ? 2 : 0;
}

}  // namespace

Shortlist::Shortlist(const DesignPlan& plan, Appraiser& appraiser, SeriesCache& cache, std::size_t threads)
    : plan_(&plan), appraiser_(&appraiser), cache_(&cache) {
  choose_lead();
  double count = 1;
  for (std::size_t i = 0; i < plan.choices().size(); ++i) {
    const Choice& choice = plan.choices()[i];
    if (i == lead_) continue;
    count *= static_cast<double>(choice.offers.size());
    if (choice.range && !choice.range->step)
      warnings_.push_back(fmt::format("{} is tried at {} values; give it a \"step\" for others", printable(choice.path),
                                      choice.offers.size()));
  }
  if (count > most_groups) {
    throw InputError(
        fmt::format("the choices make {:.0f} combinations beside {}, and the limit is 2,000", count, printable(path_)),
        "offer fewer values, or settle some choices first");
  }
  std::vector<Group> groups(static_cast<std::size_t>(count));
  combinations_ = groups.size() * (lead_ && !leads_by_range() ? plan.choices()[*lead_].offers.size() : 1);
  std::atomic<std::size_t> begun = 0;
  for_each_in_parallel(groups.size(), threads, [&](std::size_t i) {
    appraiser.announce(fmt::format("sizing combination {} of {}", ++begun, groups.size()));
    try {
      leads_by_range() ? survey_range(i, groups[i]) : survey_catalogue(i, groups[i]);
    } catch (const InputError& error) {
      groups[i].fault = error;
    }
  });

  double best = -1;
  for (Group& group : groups) {
    candidates_.insert(candidates_.end(), group.candidates.begin(), group.candidates.end());
    if (group.coverage > best) nearest_ = group.largest;
    best = std::max(best, group.coverage);
    if (!group.fault) continue;
    const Diagnostic& cause = group.fault->diagnostics().front();
    if (cause.is_malformed) throw InputError(group.fault->diagnostics());
    const std::string warning = "some choices make no plant, and are left out: " + cause.message;
    if (warnings_.size() < 10 && std::count(warnings_.begin(), warnings_.end(), warning) == 0)
      warnings_.push_back(warning);
  }
  if (best < 0) throw InputError(groups.front().fault->diagnostics());
}

std::vector<Offer> Shortlist::offers_of(std::size_t index, bool with_lead) const {
  std::vector<Offer> offers;
  for (const Choice& choice : plan_->choices()) {
    const std::size_t count = offers.size() == lead_ && !with_lead ? 1 : choice.offers.size();
    offers.push_back(choice.offers[index % count]);
    index /= count;
  }
  return offers;
}

void Shortlist::choose_lead() {
  std::optional<ResolvedScenario> resolved;
  for (std::size_t index = 0; !resolved; ++index) {
    constexpr std::size_t most_tries = 200;
    sample_ = plan_->scenario_with(offers_of(index % most_tries, true));
    try {
      resolved = resolve_scenario(sample_, *cache_);
    } catch (const InputError& error) {
      if (index == most_tries || error.diagnostics().front().is_malformed) throw;
    }
  }
  if (resolved->scenario.demand.taps.empty() || resolved->scenario.heaters.empty())
    throw InputError("the scenario needs a demand and a heater to be designed for", "add both");
  path_ = usual_path(sample_, resolved->scenario);
  int best = 0;
  for (std::size_t i = 0; i < plan_->choices().size(); ++i) {
    const Choice& choice = plan_->choices()[i];
    const Node* node = resolved->document.root().find(stored_path(choice.path));
    const int rank = node != nullptr && node->dimension ? rank_of(choice, *node->dimension) : 0;
    if (rank <= best) continue;
    best = rank;
    lead_ = i;
    path_ = choice.path;
    if (choice.range) unit_ = parse_quantity("1 " + choice.range->unit, *node->dimension);
  }
}

double Shortlist::lead_of(const std::vector<Offer>& offers) const {
  return varied_value(resolve_scenario(plan_->scenario_with(offers), *cache_), path_).value;
}

std::optional<Candidate> Shortlist::raised(const Candidate& candidate, double lead) const {
  const Choice::Span& range = *plan_->choices()[*lead_].range;
  if (candidate.lead >= range.to * unit_ * (1 - 1e-9)) return std::nullopt;
  Candidate result = candidate;
  result.offers[*lead_] = range.at_least(lead / unit_);
  result.lead = lead_of(result.offers);
  result.selection = appraiser_->costed(result.offers);
  return result;
}

void Shortlist::survey_range(std::size_t index, Group& group) const {
  const Choice::Span& range = *plan_->choices()[*lead_].range;
  std::vector<Offer> offers = offers_of(index, false);
  offers[*lead_] = range.at_least(std::sqrt(range.from * range.to));
  const double needed = appraiser_->roughly_needed(offers, path_).value_or(infinity);
  group.largest = offers;
  group.largest[*lead_] = range.at_least(range.to);
  group.coverage = range.to * unit_ / needed;
  if (group.coverage < least_share) return;
  std::optional<Candidate> candidate = raised({offers, {}, index, 0, needed}, needed * usual_allowance);
  // More than is needed can be cheaper to run, as when it keeps a heater to the night's tariff.
  while (candidate) {
    group.candidates.push_back(*candidate);
    if (!candidate->selection.yearly_cost) break;
    candidate = raised(*candidate, 1.25 * candidate->lead);
    if (candidate && candidate->selection.cost >= group.candidates.back().selection.cost) break;
  }
}

void Shortlist::survey_catalogue(std::size_t index, Group& group) const {
  std::vector<Candidate> valid;
  for (std::size_t i = 0; i < (lead_ ? plan_->choices()[*lead_].offers.size() : 1); ++i) {
    std::vector<Offer> offers = offers_of(index, false);
    if (lead_) offers[*lead_] = plan_->choices()[*lead_].offers[i];
    try {
      valid.push_back({offers, {}, index, lead_of(offers), 0});
    } catch (const InputError& error) {
      group.fault = error;
    }
  }
  if (valid.empty()) return;
  std::stable_sort(valid.begin(), valid.end(), [](const Candidate& a, const Candidate& b) { return a.lead < b.lead; });
  const double needed = appraiser_->roughly_needed(valid[valid.size() / 2].offers, path_).value_or(infinity);
  group.largest = valid.back().offers;
  group.coverage = valid.back().lead / needed;
  for (Candidate& candidate : valid) {
    if (candidate.lead < least_share * needed) continue;
    candidate.needed = needed;
    candidate.selection = appraiser_->costed(candidate.offers);
    group.candidates.push_back(std::move(candidate));
  }
}

}  // namespace thermocline
