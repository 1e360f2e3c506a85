#include <algorithm>
#include <cmath>

#include "engine/solvers/stepper.hpp"

namespace thermocline {
namespace {

// A third-order step may replace at most these shares of the tank's heat, and warm it by at most this much.
constexpr double tank_share = 0.08;
constexpr double cooling_share = 0.02;
constexpr double greatest_rise = 20;
// A second-order step is as accurate if it is this much shorter.
constexpr double second_order_share = 0.25;
// Room for the flows to grow within a step, as they do when a mixing valve opens.
constexpr double stability_margin = 0.96;
// A step is taken again if the heaters' output changes within it by this many kelvin of mean temperature.
constexpr double greatest_surprise = 0.5;
constexpr double most_links = 16;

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
    check_pace(pace_, remaining);
    double length = plan(remaining);
    for (int attempt = 0; !advance(length, state().data()); ++attempt) {
      constexpr int most_attempts = 60;
      if (attempt == most_attempts) {
        start_.swap(state());
        throw StepFailure("no step is short enough for the rates to stay finite");
      }
      length /= 2;
    }
    return length;
  }

  void state_within(double elapsed, NodeArray& result) override { advance(elapsed, result.data()); }

 private:
  /// Chooses the scheme, and returns the length of the step.
  double plan(double remaining) {
    const double change = std::max(pace_.node, pace_.tank / tank_share) + pace_.cooling / cooling_share +
                          std::abs(pace_.heating) / greatest_rise;
    const double exchange = pace_.exchange / stability_margin;
    if (change * remaining > second_order_share && change > second_order_share * exchange) {
      links_ = 0;
      const double fastest = std::max(change, exchange);
      return fastest * remaining > 1 ? 1 / fastest : remaining;
    }
    // Stability alone limits the step, if anything does: a chain of short Euler steps is the cheapest way on.
    const double fastest = std::max(change / second_order_share, exchange / most_links);
    const double length = fastest * remaining > 1 ? 1 / fastest : remaining;
    links_ = 1 + static_cast<int>(length * exchange * (1 - 1e-9));
    return length;
  }

  /// result = keep × start + (1 − keep) × (from + length × rate), then mixed.
  void euler(const double* from, const double* rate, double length, double keep, double* result) const {
    const double* start = start_.data();
    for_each_lane(start_.size(), [=](std::size_t i, std::size_t) {
      const double moved = from[i] + length * rate[i];
      result[i] = moved + keep * (start[i] - moved);
    });
    plant_->mix(result);
  }

  /// One more Euler step, in place. False if the plant has sped up too much for it.
  bool stage(double length, double keep, double* state) {
    const Pace pace = plant_->rates(state, rate_.data());
    euler(state, rate_.data(), length, keep, state);
    return pace.exchange * length <= 1 && std::abs(pace.heating - pace_.heating) * length <= greatest_surprise;
  }

  THERMOCLINE_VECTORISED bool advance(double length, double* result) {
    const double link = links_ > 1 ? length / links_ : length;
    euler(start_.data(), first_rate_.data(), link, 0, result);
    if (links_ == 0) {  // Shu and Osher's third-order scheme
      const bool sound = stage(link, 3.0 / 4, result);
      return stage(link, 1.0 / 3, result) && sound;
    }
    // The optimal second-order scheme of links + 1 stages. With one link it is Heun's.
    bool sound = true;
    for (int i = 1; i < links_; ++i) sound = stage(link, 0, result) && sound;
    return stage(link, 1.0 / (links_ + 1), result) && sound;
  }

  Plant* plant_;
  NodeArray start_;
  NodeArray first_rate_;
  NodeArray rate_;
  Pace pace_{};
  int links_ = 0;  ///< Euler steps that span the step; 0 for the third-order scheme
};

}  // namespace

std::unique_ptr<Stepper> make_fast_stepper(Plant& plant) { return std::make_unique<FastStepper>(plant); }

}  // namespace thermocline
