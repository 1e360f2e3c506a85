#include <algorithm>
#include <array>
#include <cmath>

#include "engine/simulation/solvers/damped_scheme.hpp"
#include "engine/simulation/solvers/stepper.hpp"

namespace thermocline {
namespace {

// The longest step replaces the water of at most two nodes, and these shares of the whole tank's heat by flow or
// conduction and by cooling, and warms the tank by at most so many kelvin.
constexpr double most_nodes = 2;
constexpr double tank_share = 0.1;
constexpr double cooling_share = 0.025;
constexpr double greatest_rise = 15;
/// Nor may inflows push a node further out of order than this, in K: a long stage would mix layers that never meet.
constexpr double greatest_overturn = 10;

// That step needs the four-stage scheme. Cheaper schemes are as accurate up to these shares of its length.
constexpr double three_stage_share = 0.8;
constexpr double damped_share = 0.32;
constexpr double second_order_share = 0.2;
constexpr double first_order_share = 0.1;  // in standby, where it also applies to conduction

/// The error that a step may make, in K, as the root of the nodes' squares. It is that of a scheme of one order less,
/// and far above the true one. On a coarse grid each node is much of the tank, and the limit shrinks with their number.
constexpr double greatest_error = 2;
constexpr double least_error = 0.1;
constexpr double coarse_nodes = 12;

/// A damped step costs about as much as explicit ones over this many times the stable Euler step.
constexpr double damped_cost = 2;
/// Its squared error counts this many times, as its estimate lies nearer to the true one.
constexpr double damped_strictness = 3;

/// Leaves room for the flows to grow a little within a step that makes no new extremes.
constexpr double stability_margin = 0.96;
constexpr double most_links = 32;
/// While nothing heats, an inversion up to this many kelvin may wait for the end of the step. Not so on a coarse
/// grid, where one node dilutes a plume so far that such an inversion decides where it goes.
constexpr double passing_inversion = 0.05;

/// The reciprocal of the longest step.
double change_of(const Pace& pace, double overturning) {
  return std::max({pace.node * (1 / most_nodes), pace.tank * (1 / tank_share), overturning * (1 / greatest_overturn)}) +
         std::max(pace.cooling * (1 / cooling_share), pace.levelling * (1 / tank_share));
}

/// The length of equal steps to the next event, none longer than given.
double evened(double length, double remaining) {
  return length >= remaining ? remaining : remaining / std::ceil(remaining / length - 1e-9);
}

double error_limit(const Network& network) {
  double fewest = coarse_nodes;
  for (const Grid& grid : network.grids()) fewest = std::min(fewest, static_cast<double>(grid.nodes));
  return std::max(least_error, greatest_error * std::pow(fewest / coarse_nodes, 2));
}

/// Strong-stability-preserving Runge–Kutta steps: blends of Euler steps, each followed by the plant's mixing.
/// If no Euler step makes a new extreme, no blend does. The bound for that is seldom needed, so a step may go beyond it
/// as far as it is stable, and is then checked.
class FastStepper final : public Stepper {
 public:
  explicit FastStepper(Plant& plant)
      : Stepper(plant),
        plant_(&plant),
        start_(plant.state_size()),
        rates_{NodeArray(plant.state_size()), NodeArray(plant.state_size()), NodeArray(plant.state_size()),
               NodeArray(plant.state_size())},
        damped_(plant),
        per_squared_limit_(std::pow(error_limit(plant.network()), -2)),
        is_coarse_(error_limit(plant.network()) < greatest_error) {}

  void restart() override {
    longest_ = longest_damped_ = infinity;
    cautious_steps_ = 0;
    needs_third_order_ = false;
  }

  double step(double remaining) override {
    start_.swap(state());
    pace_ = plant_->rates(start_.data(), rates_[0].data(), Stage::first);
    if (is_hopeless(pace_, remaining)) fail(hopeless_pace);
    const double overturning = pace_.node > 0 ? plant_->overturning(start_.data()) : 0;
    if (pace_.has_whirl && !is_coarse_) {
      if (const double length = damped_step(remaining); length > 0) return length;
    }
    constexpr int most_attempts = 60;
    for (int attempt = 0; attempt < most_attempts; ++attempt) {
      const double length = plan(remaining, overturning);
      const bool is_sound = advance(length, state().data());
      const double excess = is_sound ? squared_error(length) * per_squared_limit_ : infinity;
      if (excess <= 1) {
        longest_ = excess > 0.3 ? std::min(longest_, 1.1 * length) : 1.5 * longest_;
        cautious_steps_ = std::max(0, cautious_steps_ - 1);
        return length;
      }
      learn_from_failure(length, excess);
    }
    fail("no step is short enough for the rates to stay finite");
  }

  void state_within(double elapsed, NodeArray& result) override {
    if (elapsed > 0 && scheme_ == Scheme::damped) {
      (void)damped_.advance(start_, rates_[0], elapsed, result);
    } else if (elapsed > 0) {
      advance(elapsed, result.data());
    } else {
      result = start_;
    }
  }

  [[nodiscard]] double switch_resolution() const override { return 0.01; }

 private:
  enum class Scheme { euler, chain, three_stages, four_stages, damped };

  [[noreturn]] void fail(const char* cause) {
    start_.swap(state());
    throw StepFailure(cause);
  }

  void learn_from_failure(double length, double excess) {
    if (std::isinf(excess)) {
      // A step that had gone beyond what is sure to be sound gets another chance within it.
      if (cautious_steps_ > 0 || !is_daring_) longest_ = length / 2;
      cautious_steps_ = 3;
    } else if (scheme_ == Scheme::chain && !needs_third_order_) {
      needs_third_order_ = true;
      longest_ = length;
    } else {
      // The error grows with the length's cube.
      needs_third_order_ = true;
      longest_ = length * std::max(0.4, 0.9 / std::sqrt(std::cbrt(excess)));
    }
  }

  /// Steps over a whirl where that is cheaper than following it. Zero if it is not.
  double damped_step(double remaining) {
    const Pace calm = plant_->network().calm_pace();
    double length = std::min({1 / calm.stability, damped_share / change_of(calm, 0), longest_damped_});
    if (pace_.heating != 0) length = std::min(length, greatest_rise / std::abs(pace_.heating));
    length = evened(length, remaining);
    if (length * pace_.stability < damped_cost) return 0;
    damped_.begin(pace_);
    for (; length * pace_.stability >= damped_cost; longest_damped_ = length) {
      const double excess =
          damped_.advance(start_, rates_[0], length, state()) * per_squared_limit_ * damped_strictness;
      const double factor = std::clamp(0.9 / std::sqrt(std::sqrt(excess)), 0.3, 3.0);
      if (excess <= 1) {
        longest_damped_ = factor * length;
        scheme_ = Scheme::damped;
        return length;
      }
      length *= factor;
    }
    // It is tried again after the next step.
    longest_damped_ = 2 * damped_cost / pace_.stability;
    return 0;
  }

  /// Chooses the scheme, and returns the length of the step.
  double plan(double remaining, double overturning) {
    const double change = change_of(pace_, overturning);
    double longest = std::min(remaining, longest_);
    if (std::abs(pace_.heating) * longest > greatest_rise) longest = greatest_rise / std::abs(pace_.heating);
    const double exchange = pace_.exchange * (1 / stability_margin);
    const auto up_to = [longest](double rate) { return rate * longest > 1 ? 1 / rate : longest; };

    if (pace_.tank == 0 && pace_.heating == 0 && std::max(change, exchange) * longest <= first_order_share) {
      scheme_ = Scheme::euler;
      return longest;
    }
    // A chain of Euler steps is cheapest where the step is short anyway, or where stability alone keeps it short.
    if (!needs_third_order_ &&
        (change * longest <= second_order_share || change <= second_order_share * exchange / 3)) {
      const double length = up_to(std::max(change * (1 / second_order_share), exchange * (1 / most_links)));
      scheme_ = Scheme::chain;
      links_ = length * exchange <= 1 ? 1 : 1 + static_cast<int>(length * exchange * (1 - 1e-9));
      return length;
    }
    const double stability = cautious_steps_ > 0 || is_coarse_ ? exchange : pace_.stability * (1 / stability_margin);
    const double length = up_to(change * (1 / three_stage_share));
    scheme_ = stability * length <= 1.01 && !(needs_third_order_ && stability * length > 0.5) ? Scheme::three_stages
                                                                                              : Scheme::four_stages;
    return scheme_ == Scheme::three_stages ? length : evened(up_to(std::max(change, stability / 2)), remaining);
  }

  /// Of the latest step, against the scheme of one order less that its stages hold: in K², summed over the nodes.
  [[nodiscard]] double squared_error(double length) const {
    if (scheme_ == Scheme::euler) return 0;
    StageRates stages{{rates_[0].data(), rates_[1].data(), rates_[2].data(), rates_[3].data()}, {1, 1, 1, -3}};
    // The four-stage scheme's own error is half of the three-stage one's, so its estimate counts for less.
    double scale = length / 6 * (is_coarse_ ? 1 : 0.6);
    if (scheme_ == Scheme::three_stages) {
      stages.weights[2] = -2;
      stages.weights[3] = 0;
      scale = length / 3;
    } else if (scheme_ == Scheme::chain) {
      stages = {{rates_[0].data(), rates_[1].data(), rates_[0].data(), rates_[0].data()}, {1, -1, 0, 0}};
      scale = length / (2 * links_);
    }
    return scale * scale * kernels_.squared_error(stages, plant_->network().end());
  }

  /// After each Euler step, for as long as that counts in the blend.
  void exchange_with_metal(double length, double* state) {
    const Metal& metal = plant_->network().metal();
    if (metal.places() == 0) return;
    // Heat that is about to rise must not pass into the metal on its way.
    if (is_coarse_ || pace_.heating != 0) plant_->mix(state);
    metal.exchange(state, length);
  }

  /// Evaluates the rates, and takes one more Euler step in place. False if the plant has sped up too much for it.
  [[gnu::always_inline]] bool stage(double length, double keep, double* rate, double* state) {
    if (is_coarse_ && (pace_.heating != 0 || pace_.tank > 0)) {
      plant_->mix(state);
    } else if (pace_.heating != 0) {
      if (plant_->network().metal().places() == 0) plant_->mix(state);  // or else the exchange has just mixed it
    } else if (pace_.tank > 0) {
      plant_->mix(state, passing_inversion);
    }
    const Pace pace = plant_->rates(state, rate, ++stages_ == 1 ? Stage::second : Stage::later);
    kernels_.euler_step({start_.data(), state, rate, length, keep}, start_.size(), state);
    exchange_with_metal((1 - keep) * length, state);
    is_daring_ = is_daring_ || pace.exchange * length > 1;
    return pace.stability * length <= room_to_speed_up &&
           std::abs(pace.heating - pace_.heating) * length <= greatest_surprise;
  }

  bool advance(double length, double* result) {
    double link = scheme_ == Scheme::four_stages ? length / 2 : length;
    if (scheme_ == Scheme::chain && links_ > 1) link /= links_;
    kernels_.euler_step({start_.data(), start_.data(), rates_[0].data(), link, 0}, start_.size(), result);
    exchange_with_metal(link, result);

    is_daring_ = pace_.exchange * link > 1;
    stages_ = 0;
    bool sound = true;
    const auto then = [&](std::size_t slot, double keep) {
      sound = stage(link, keep, rates_[slot].data(), result) && sound;
    };
    switch (scheme_) {
      case Scheme::euler:
      case Scheme::damped:
        break;
      case Scheme::chain:  // the optimal second-order scheme of links + 1 stages; with one link it is Heun's
        for (int i = 1; i < links_; ++i) then(1, 0);
        then(1, links_ == 1 ? 0.5 : 1.0 / (links_ + 1));
        break;
      case Scheme::three_stages:  // third order, by Shu and Osher
        then(1, 3.0 / 4);
        then(2, 1.0 / 3);
        break;
      case Scheme::four_stages:  // third order, and stable for twice the step
        then(1, 0);
        then(2, 2.0 / 3);
        then(3, 0);
        break;
    }
    plant_->mix(result);
    return sound && (!is_daring_ || plant_->network().is_bounded(start_.data(), result));
  }

  Plant* plant_;
  Kernels kernels_ = kernels();
  NodeArray start_;
  std::array<NodeArray, StageRates::most> rates_;  ///< of the stages; a chain keeps its first and its latest
  DampedScheme damped_;
  double per_squared_limit_;
  bool is_coarse_;  ///< then one node is so much of a tank that no liberty is taken
  double longest_damped_ = infinity;
  double longest_ = infinity;       ///< that the error allows
  int cautious_steps_ = 0;          ///< still to be kept so short that they surely make no new extremes
  bool needs_third_order_ = false;  ///< a chain has failed since the last event
  bool is_daring_ = false;          ///< the latest step was too long for that certainty
  Pace pace_{};
  Scheme scheme_ = Scheme::chain;
  int stages_ = 0;  ///< of this step, after the first
  int links_ = 1;   ///< Euler steps that span a step of the chain
};

}  // namespace

std::unique_ptr<Stepper> make_fast_stepper(Plant& plant) { return std::make_unique<FastStepper>(plant); }

}  // namespace thermocline
