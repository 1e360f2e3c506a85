#pragma once

#include <optional>
#include <vector>

#include "engine/questions/margin/day_pool.hpp"
#include "engine/questions/margin/known_days.hpp"
#include "engine/questions/margin/risk_curve.hpp"

namespace thermocline {

inline constexpr double highest_reliability = 0.9999;

/// A pool that is large enough where this share of the days may be cold.
[[nodiscard]] std::shared_ptr<const DayPool> pool_for(const Family& family, double share, bool is_one_month = false);

/// Random days at all sizes. Only those in doubt are simulated, in rounds of days that are drawn from a ranked pool.
/// The scenario's seed picks the days; the threads do not.
class RandomDays {
 public:
  /// `share` is that of the days which may be cold in the answer, and sets the size of the pool.
  RandomDays(Family family, double share, std::optional<std::size_t> month = {});

  /// Where this share of the days is cold. Nothing if no size gets there, and zero if any does.
  [[nodiscard]] std::optional<SizeRange> size_for(double share, double guess, const Effort& effort);
  /// Whether fresh rounds at this very size show, beyond chance, that more than this share is cold.
  [[nodiscard]] bool refutes(double size, double share, int rounds);

  /// How much more the cold days that were found need on another grid or solver; 1 if they need no more.
  [[nodiscard]] double factor_for(Fidelity fidelity, double size, std::size_t days) const;
  /// When the cold days of the latest `size_for` fell, scaled to its share.
  [[nodiscard]] const ColdDays& cold_days() const { return cold_days_; }
  [[nodiscard]] const Ranking& ranking_at(double size);
  [[nodiscard]] std::size_t days() const { return pool_->samples * (pool_->days - 1); }

 private:
  struct Tried {
    DrawnDay day;
    Episode episode;
    double size;
  };
  struct Round {
    RiskSample risk;
    std::vector<Tried> cold;
    double simulated = 0;  ///< days
    ColdDays when = {};    ///< of its cold days
  };

  void prepare_for(double size);
  [[nodiscard]] Round run_round(double size, double share, std::uint64_t number) const;
  [[nodiscard]] Round run_year(double size, double share, std::uint64_t number) const;
  /// Runs one round at each size.
  std::vector<Round> run_rounds(const std::vector<double>& sizes, double share);
  [[nodiscard]] std::optional<Crossing> bracket(double share, double guess);

  Family family_;
  std::optional<std::size_t> month_;
  std::shared_ptr<const DayPool> pool_;
  std::optional<Ranking> ranking_;
  double prepared_for_ = 0;
  std::vector<RunState> states_;  ///< at each spell of one week in each season
  double spread_ = 1;             ///< how much further down the ranks cold days are found than their share
  bool takes_years_ = false;      ///< the ranks say so little of this plant that each round is an unbroken year
  std::uint64_t rounds_ = 0;
  std::optional<std::pair<double, Crossing>> first_;  ///< the first answer, with its share
  std::vector<Tried> cold_;
  ColdDays cold_days_;
};

/// The check for random draws, which shares none of those shortcuts: whether unbroken years of fresh samples are cold
/// too often beyond chance, or the heaters fall behind in them.
[[nodiscard]] bool plain_years_refute(const Family& family, double size, double share, std::uint64_t number);

/// The least size from a failing one up at which such years hold. It is for plants that have misled the shortcuts.
[[nodiscard]] std::optional<SizeRange> size_by_plain_years(const Family& family, double failing, double share);

}  // namespace thermocline
