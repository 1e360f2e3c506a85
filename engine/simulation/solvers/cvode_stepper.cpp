#include <algorithm>
#include <cmath>

#include "engine/simulation/solvers/cvode.hpp"
#include "engine/simulation/solvers/stepper.hpp"

namespace thermocline {
namespace {

/// The metal's temperatures and the meters.
std::size_t rest_of(const Plant& plant) { return plant.state_size() - plant.network().end(); }

/// A meter may be off by the heat that the temperatures' error stands for.
std::vector<double> tolerances(const Plant& plant) {
  const double error = plant.scenario().simulation.step_error;
  std::vector<double> result(plant.network().nodes() + plant.network().metal().places(), error);
  result.resize(plant.network().nodes() + rest_of(plant), error * std::max(plant.network().capacity(), 1e4));
  return result;
}

class CvodeStepper final : public Stepper {
 public:
  explicit CvodeStepper(Plant& plant)
      : Stepper(plant),
        plant_(&plant),
        nodes_(plant.network().nodes()),
        trial_(plant.state_size()),
        rate_(plant.state_size()),
        ahead_(plant.network().end()),
        mixed_(plant.network().end()),
        touching_(std::clamp(200 * plant.scenario().simulation.step_error, 2e-4, 0.2)),
        cvode_(plant.scenario().simulation.method, tolerances(plant),
               [this](const double* state, double* rate) { rates(state, rate); }) {}

  void restart() override {
    pack(state().data(), cvode_.state());
    cvode_.restart(0);
    clock_ = 0;
    stop_ = 0;
  }

  double step(double remaining) override {
    if (stop_ == 0) stop_ = remaining;
    step_start_ = clock_;
    clock_ = cvode_.step(stop_);
    unpack(cvode_.state(), state().data());
    if (is_hopeless(pace_, remaining)) throw StepFailure(hopeless_pace);
    return clock_ >= stop_ ? remaining : std::min(clock_ - step_start_, remaining);
  }

  void state_within(double elapsed, NodeArray& result) override {
    unpack(cvode_.state_at(std::min(step_start_ + elapsed, clock_)), result.data());
  }

  [[nodiscard]] double switch_resolution() const override { return 1e-6; }

 private:
  void pack(const double* padded_state, double* packed) const {
    plant_->network().gather(padded_state, packed);
    std::copy_n(padded_state + plant_->network().end(), rest_of(*plant_), packed + nodes_);
  }

  void unpack(const double* packed, double* padded_state) const {
    plant_->network().scatter(packed, padded_state);
    std::copy_n(packed + nodes_, rest_of(*plant_), padded_state + plant_->network().end());
  }

  /// How far ahead, in K, the look may see heating. Warm water then spreads upwards that much too early, which
  /// later heating wipes out; so the look shortens as a cut-out comes near, to leave nothing behind.
  [[nodiscard]] double look_in_kelvin() const {
    double nearest = infinity;
    for (const Trigger& trigger : plant_->triggers()) {
      if (trigger.side < 0) nearest = std::min(nearest, trigger.distance(trial_.data()));
    }
    return std::clamp(nearest / 3, touching_, 15 * touching_);
  }

  /// The profile a time τ ahead, but with every stable gap between two nodes that is not tiny made far wider.
  /// Layers then start to mix only when they are about to meet, however fast they close in.
  void look_ahead(const Grid& grid, double tau) {
    constexpr double out_of_reach = 300;  // K
    const double stretch = 1 / (touching_ * touching_);
    double raised = 0;
    for (std::size_t i = grid.first; i < grid.first + grid.nodes; ++i) {
      const double gap = i > grid.first ? std::max(trial_[i] - trial_[i - 1], 0.0) : 0;
      raised += std::min(gap * gap * gap * stretch, out_of_reach);
      mixed_[i] = ahead_[i] = trial_[i] + raised + tau * rate_[i];
    }
  }

  void add_mixing(double per_tau) {
    for (const Grid& grid : plant_->network().grids()) look_ahead(grid, 1 / per_tau);
    plant_->mix(mixed_.data());
    for (std::size_t i = 0; i < plant_->network().end(); ++i) rate_[i] += (mixed_[i] - ahead_[i]) * per_tau;
  }

  /// CVODE needs the plant's instant mixing as a rate: what would be mixed a time τ ahead, over τ.
  /// τ is as long as the flows let a step be, so that it adds no stiffness, but heating may look only a little ahead.
  void rates(const double* packed, double* packed_rate) {
    constexpr double longest_look = 900;  // s

    unpack(packed, trial_.data());
    pace_ = plant_->rates(trial_.data(), rate_.data());
    const double per_tau = std::max({pace_.exchange, std::abs(pace_.heating) / look_in_kelvin(), 1 / longest_look});

    add_mixing(per_tau);
    if (const Metal& metal = plant_->network().metal(); metal.places() > 0) {
      // The metal follows the mixed water, and its heat is mixed in turn.
      metal.add_rates(trial_.data(), 1 / per_tau, 10 * touching_, rate_.data());
      add_mixing(per_tau);
    }
    pack(rate_.data(), packed_rate);
  }

  Plant* plant_;
  std::size_t nodes_;
  NodeArray trial_;
  NodeArray rate_;
  NodeArray ahead_;
  NodeArray mixed_;
  double touching_;  ///< K; nodes about this close count as touching. It shrinks with the error that is allowed
  Pace pace_{};
  Cvode cvode_;
  // CVODE's clock starts at zero after each event, which keeps short intervals exact late in a long run.
  double clock_ = 0;
  double step_start_ = 0;
  double stop_ = 0;
};

}  // namespace

std::unique_ptr<Stepper> make_cvode_stepper(Plant& plant) { return std::make_unique<CvodeStepper>(plant); }

}  // namespace thermocline
