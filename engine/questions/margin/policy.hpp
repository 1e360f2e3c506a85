#pragma once

#include <array>

#include "engine/questions/margin/threshold.hpp"
#include "models/units.hpp"

namespace thermocline {

/// How closely a size for random days is wanted, and what may be spent on it.
struct Effort {
  double error;  ///< the standard error, as a share of the size
  int least_rounds;
  int most_rounds;
};

/// All the search's tuning. The numbers for proposing sizes change its cost and its scatter; only those of the check
/// decide what it may claim.
namespace policy {

// Where it looks.
inline constexpr double reach_below = 100;  ///< times the size that the demand suggests, which is half a day's water
inline constexpr double reach_above = 500;
inline constexpr double sensible_store = 10;  ///< the same, or else
inline constexpr double sensible_buckets = 5;
inline constexpr double narrowest_window = 1.5;  ///< from the least size that lasts to the next that does not
inline constexpr double most_for_hygiene = 3;    ///< times what the taps need

// Known days.
inline constexpr double longest_without_shortcuts = 31 * units::day;
inline constexpr double settling = 4 * units::week;
inline constexpr std::size_t hard_spells = 6;
inline constexpr double turnovers_of_lead = 1.2;  ///< store volumes that the taps draw before a spell is judged
inline constexpr double longest_lead = 14 * units::day;
inline constexpr std::array<Comb, 5> bands_of_days{{{1.03, 3}, {1.12, 6}, {1.4, 6}, {2, 12}, {3, 144}}};
inline constexpr std::array<Comb, 4> bands_of_months{{{1.03, 8}, {1.12, 16}, {1.4, 48}, {2, 96}}};
inline constexpr std::array<Comb, 3> timings{{{1.03, 3}, {1.15, 10}, {1.6, 36}}};
inline constexpr std::array<Comb, 2> rough_timings{{{1.05, 12}, {1.3, 60}}};
inline constexpr std::array<Comb, 1> timings_on_finer_grid{{{1.04, 12}}};
inline constexpr int early_calls = 12;
inline constexpr double cut_out_shift = 0.5;  ///< K

// Random days.
inline constexpr std::size_t pool_years = 200;
inline constexpr std::size_t pool_years_of_many_buildings = 500;
inline constexpr std::size_t pool_years_if_dear = 60;
inline constexpr std::size_t most_pool_years = 2000;
inline constexpr double bucket_share = 0.7;  ///< of the power beyond the mean load: a real plant starts late
inline constexpr std::size_t days_in_a_round = 32;
inline constexpr std::size_t looked_at_by_the_minute = 4 * days_in_a_round;
inline constexpr double poor_ranking = 0.4;     ///< what sampled days may cost for an error, over what unbroken ones do
inline constexpr double long_round = 100;       ///< simulated days
inline constexpr double stale_reference = 1.3;  ///< by this factor in size
inline constexpr Effort for_the_answer{0.012, 8, 60};
inline constexpr Effort for_a_variant{0.03, 4, 12};
inline constexpr Effort for_the_table{0.06, 2, 6};
inline constexpr Effort for_a_point{0.02, 6, 20};  ///< of a sizing curve
inline constexpr Effort beside_a_point{0.1, 2, 2};
inline constexpr double small_store =
    0.15;  ///< of the size that the demand suggests; so dear that a point gets no more
inline constexpr std::size_t days_on_other_grid = 3;
inline constexpr std::size_t days_on_other_solver = 3;

// The check.
inline constexpr double least_check = units::year;
inline constexpr double longest_check = 10 * units::year;
inline constexpr double greatest_drift = 0.02;  ///< K, over all that is left of a run that has come round
inline constexpr double running_down = 0.3;     ///< K, between like weeks
inline constexpr double close_call = 0.5;       ///< K
inline constexpr double longest_close_call = 5 * units::year;
inline constexpr int most_plain_years = 8;
inline constexpr double deviations_to_refute = 2.5;
inline constexpr int most_moves = 4;

}  // namespace policy

}  // namespace thermocline
