#include <algorithm>
#include <cmath>

#include "engine/solvers/stepper.hpp"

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
constexpr double second_order_share = 0.2;
constexpr double first_order_share = 0.1;  // in standby, where it also applies to conduction

/// Room for the flows to grow within a step, as they do when a mixing valve opens.
constexpr double stability_margin = 0.96;
/// A step is taken again if the heaters' output changes within it by this many kelvin of mean temperature.
constexpr double greatest_surprise = 0.5;
constexpr double most_links = 32;
/// While nothing heats, an inversion up to this many kelvin may wait for the end of the step.
constexpr double passing_inversion = 0.05;

/// Strong-stability-preserving Runge–Kutta steps: blends of Euler steps, each followed by the plant's mixing.
/// As no Euler step makes a new extreme, no blend does.
class FastStepper final : public Stepper {
 public:
  explicit FastStepper(Plant& plant)
      : Stepper(plant),
        plant_(&plant),
        start_(plant.state_size()),
        first_rate_(plant.state_size()),
        rate_(plant.state_size()) {}

  void restart() override {}

  double step(double remaining) override {
    start_.swap(state());
    pace_ = plant_->rates(start_.data(), first_rate_.data());
    double length = plan(remaining);
    for (int attempt = 0; !advance(length, state().data()); ++attempt) {
      constexpr int most_attempts = 60;
      if (attempt == most_attempts) fail("no step is short enough for the rates to stay finite");
      length /= 2;
    }
    return length;
  }

  void state_within(double elapsed, NodeArray& result) override {
    if (elapsed > 0) {
      advance(elapsed, result.data());
    } else {
      result = start_;
    }
  }

  [[nodiscard]] double switch_resolution() const override { return 0.01; }

 private:
  enum class Scheme { euler, chain, three_stages, four_stages };

  [[noreturn]] void fail(const char* cause) {
    start_.swap(state());
    throw StepFailure(cause);
  }

  /// Chooses the scheme, and returns the length of the step.
  double plan(double remaining) {
    if (is_hopeless(pace_, remaining)) fail(hopeless_pace);
    const double overturning = pace_.node > 0 ? plant_->overturning(start_.data()) : 0;
    const double change = std::max({pace_.node * (1 / most_nodes), pace_.tank * (1 / tank_share),
                                    overturning * (1 / greatest_overturn)}) +
                          std::max(pace_.cooling * (1 / cooling_share), pace_.levelling * (1 / tank_share));
    if (std::abs(pace_.heating) * remaining > greatest_rise) remaining = greatest_rise / std::abs(pace_.heating);
    const double exchange = pace_.exchange * (1 / stability_margin);
    const auto up_to = [remaining](double rate) { return rate * remaining > 1 ? 1 / rate : remaining; };

    if (pace_.tank == 0 && pace_.heating == 0 && std::max(change, exchange) * remaining <= first_order_share) {
      scheme_ = Scheme::euler;
      return remaining;
    }
    // A chain of Euler steps is cheapest where the step is short anyway, or where stability alone keeps it short.
    if (change * remaining <= second_order_share || change <= second_order_share * exchange / 2) {
      const double length = up_to(std::max(change * (1 / second_order_share), exchange * (1 / most_links)));
      scheme_ = Scheme::chain;
      links_ = length * exchange <= 1 ? 1 : 1 + static_cast<int>(length * exchange * (1 - 1e-9));
      return length;
    }
    const double length = up_to(change * (1 / three_stage_share));
    scheme_ = exchange * length <= 1.01 ? Scheme::three_stages : Scheme::four_stages;
    return scheme_ == Scheme::three_stages ? length : up_to(std::max(change, exchange / 2));
  }

  /// Evaluates the rates, and takes one more Euler step in place. False if the plant has sped up too much for it.
  [[gnu::always_inline]] bool stage(double length, double keep, double* state) {
    if (pace_.heating != 0) {
      plant_->mix(state);
    } else if (pace_.tank > 0) {
      plant_->mix(state, passing_inversion);
    }
    const Pace pace = plant_->rates(state, rate_.data());
    kernels_.euler_step({start_.data(), state, rate_.data(), length, keep}, start_.size(), state);
    return pace.exchange * length <= 1 && std::abs(pace.heating - pace_.heating) * length <= greatest_surprise;
  }

  bool advance(double length, double* result) {
    double link = scheme_ == Scheme::four_stages ? length / 2 : length;
    if (scheme_ == Scheme::chain && links_ > 1) link /= links_;
    kernels_.euler_step({start_.data(), start_.data(), first_rate_.data(), link, 0}, start_.size(), result);

    bool sound = true;
    const auto then = [&](double keep) { sound = stage(link, keep, result) && sound; };
    switch (scheme_) {
      case Scheme::euler:
        break;
      case Scheme::chain:  // the optimal second-order scheme of links + 1 stages; with one link it is Heun's
        for (int i = 1; i < links_; ++i) then(0);
        then(links_ == 1 ? 0.5 : 1.0 / (links_ + 1));
        break;
      case Scheme::three_stages:  // third order, by Shu and Osher
        then(3.0 / 4);
        then(1.0 / 3);
        break;
      case Scheme::four_stages:  // third order, and stable for twice the step
        then(0);
        then(2.0 / 3);
        then(0);
        break;
    }
    plant_->mix(result);
    return sound;
  }

  Plant* plant_;
  Kernels kernels_ = kernels();
  NodeArray start_;
  NodeArray first_rate_;
  NodeArray rate_;
  Pace pace_{};
  Scheme scheme_ = Scheme::chain;
  int links_ = 1;  ///< Euler steps that span a step of the chain
};

}  // namespace

std::unique_ptr<Stepper> make_fast_stepper(Plant& plant) { return std::make_unique<FastStepper>(plant); }

}  // namespace thermocline
