#pragma once

#include "engine/base/errors.hpp"
#include "engine/questions/design/appraiser.hpp"

namespace thermocline {

/// A design that may hold, by an estimate.
struct Candidate {
  std::vector<Offer> offers;
  Selection selection;
  std::size_t group;  ///< candidates of one group differ in the lead alone
  double lead;        ///< in SI
  double needed;      ///< the estimate for the lead
};

/// One choice leads: a range of power, volume, area or UA, or else the store's volume. For each combination of the
/// others, one rough search tells how much of the lead it needs.
class Shortlist {
 public:
  Shortlist(const DesignPlan& plan, Appraiser& appraiser, SeriesCache& cache, std::size_t threads);

  [[nodiscard]] std::vector<Candidate>& candidates() { return candidates_; }
  [[nodiscard]] std::size_t combinations() const { return combinations_; }
  [[nodiscard]] const std::string& lead_path() const { return path_; }
  [[nodiscard]] bool leads_by_range() const { return lead_ && plan_->choices()[*lead_].range; }
  /// The same candidate with at least so much of a lead that is a range. Nothing beyond its end.
  [[nodiscard]] std::optional<Candidate> raised(const Candidate& candidate, double lead) const;
  /// The valid offers that came nearest to holding, with the most of the lead.
  [[nodiscard]] const std::vector<Offer>& nearest() const { return nearest_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
  /// The first combination that makes a plant.
  [[nodiscard]] const Document& sample() const { return sample_; }

 private:
  struct Group {
    std::vector<Candidate> candidates;
    std::vector<Offer> largest;
    double coverage = -1;  ///< the most of the lead over what is needed; negative if no plant can be built
    std::optional<InputError> fault;
  };

  [[nodiscard]] std::vector<Offer> offers_of(std::size_t index, bool with_lead) const;
  void choose_lead();
  [[nodiscard]] double lead_of(const std::vector<Offer>& offers) const;
  void survey_range(std::size_t index, Group& group) const;
  void survey_catalogue(std::size_t index, Group& group) const;

  const DesignPlan* plan_;
  Appraiser* appraiser_;
  SeriesCache* cache_;
  std::optional<std::size_t> lead_;  ///< absent if the scenario's own volume leads
  std::string path_;
  double unit_ = 1;  ///< of a range, in SI
  Document sample_;
  std::size_t combinations_ = 1;
  std::vector<Candidate> candidates_;
  std::vector<Offer> nearest_;
  std::vector<std::string> warnings_;
};

}  // namespace thermocline
