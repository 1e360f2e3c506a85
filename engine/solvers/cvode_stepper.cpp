#include <algorithm>
#include <cmath>

#include "engine/solvers/cvode.hpp"
#include "engine/solvers/stepper.hpp"

namespace thermocline {
namespace {

std::size_t meter_count(const Plant& plant) { return plant.meters().end - plant.meters().first; }

/// A meter may be off by the heat that the temperatures' error stands for.
std::vector<double> tolerances(const Plant& plant) {
  const double error = plant.scenario().simulation.step_error;
  std::vector<double> result(plant.grid().nodes, error);
  result.resize(result.size() + meter_count(plant), error * std::max(plant.grid().capacity(), 1e4));
  return result;
}

class CvodeStepper final : public Stepper {
 public:
  explicit CvodeStepper(Plant& plant)
      : Stepper(plant),
        plant_(&plant),
        nodes_(plant.grid().nodes),
        trial_(plant.state_size()),
        rate_(plant.state_size()),
        ahead_(nodes_),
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
    std::copy_n(padded_state, nodes_, packed);
    std::copy_n(padded_state + plant_->meters().first, meter_count(*plant_), packed + nodes_);
  }

  void unpack(const double* packed, double* padded_state) const {
    std::copy_n(packed, nodes_, padded_state);
    std::copy_n(packed + nodes_, meter_count(*plant_), padded_state + plant_->meters().first);
  }

  /// How far ahead, in K, the look may see heating. Warm water then spreads upwards that much too early, which
  /// later heating wipes out; so the look shortens as a cut-out comes near, to leave nothing behind.
  [[nodiscard]] double look_in_kelvin() const {
    double nearest = infinity;
    for (const Trigger& trigger : plant_->triggers()) {
      if (trigger.side < 0) nearest = std::min(nearest, trigger.distance(trial_.data()));
    }
    return std::clamp(nearest / 3, 0.02, 0.3);
  }

  /// CVODE needs the plant's instant mixing as a rate: the one that reaches the mixed state a time τ ahead.
  /// τ is short enough for advection to invent no inversion, and for heating to look only a little ahead.
  void rates(const double* packed, double* packed_rate) {
    constexpr double longest_look = 900;  // s

    std::copy_n(packed, nodes_, trial_.data());
    pace_ = plant_->rates(trial_.data(), rate_.data());
    const double per_tau = std::max({pace_.exchange, std::abs(pace_.heating) / look_in_kelvin(), 1 / longest_look});

    kernels_.euler_step({trial_.data(), trial_.data(), rate_.data(), 1 / per_tau, 0}, ahead_.size(), ahead_.data());
    plant_->mix(ahead_.data());
    for (std::size_t i = 0; i < nodes_; ++i) rate_[i] = (ahead_[i] - trial_[i]) * per_tau;
    pack(rate_.data(), packed_rate);
  }

  Plant* plant_;
  Kernels kernels_ = kernels();
  std::size_t nodes_;
  NodeArray trial_;
  NodeArray rate_;
  NodeArray ahead_;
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
