#include "engine/simulation/solvers/cvode.hpp"

#include <cvode/cvode.h>
#include <sunlinsol/sunlinsol_spgmr.h>
#include <sunnonlinsol/sunnonlinsol_fixedpoint.h>

#include <algorithm>
#include <exception>
#include <string>
#include <utility>

#include "engine/simulation/solvers/eigen_vector.hpp"
#include "engine/simulation/solvers/stepper.hpp"

namespace thermocline {
namespace {

struct Free {
  void operator()(SUNContext context) const { SUNContext_Free(&context); }
  void operator()(SUNLinearSolver solver) const { SUNLinSolFree(solver); }
  void operator()(SUNNonlinearSolver solver) const { SUNNonlinSolFree(solver); }
  void operator()(void* memory) const { CVodeFree(&memory); }
};

template <class Pointer>
using Owned = std::unique_ptr<std::remove_pointer_t<Pointer>, Free>;

}  // namespace

struct Cvode::Handles {
  Owned<SUNContext> context;
  SundialsVector state;
  SundialsVector within;
  Owned<SUNLinearSolver> linear;
  Owned<SUNNonlinearSolver> nonlinear;
  Owned<void*> memory;

  Rates rates;
  std::vector<double> weights;
  std::string message;
  std::exception_ptr escaped;

  void check(int flag) {
    if (escaped) std::rethrow_exception(std::exchange(escaped, nullptr));
    if (flag < 0) throw StepFailure(message.empty() ? "CVODE could not be set up" : "CVODE reports: " + message);
  }

  static int call_rates(double /*time*/, N_Vector state, N_Vector rate, void* self) noexcept {
    auto& handles = *static_cast<Handles*>(self);
    try {
      handles.rates(values_of(state), values_of(rate));
      return 0;
    } catch (...) {  // an exception must not unwind through C
      handles.escaped = std::current_exception();
      return -1;
    }
  }

  static int copy_weights(N_Vector /*state*/, N_Vector result, void* self) noexcept {
    const std::vector<double>& weights = static_cast<Handles*>(self)->weights;
    std::copy(weights.begin(), weights.end(), values_of(result));
    return 0;
  }

  /// Makes `context` and `memory`, and has their errors kept in `message` rather than printed.
  void open(int family) {
    SUNContext made = nullptr;
#if SUNDIALS_VERSION_MAJOR >= 7
    check(SUNContext_Create(SUN_COMM_NULL, &made));
    context.reset(made);
    const auto keep = [](int, const char*, const char*, const char* text, SUNErrCode, void* self, SUNContext) {
      static_cast<Handles*>(self)->message = text == nullptr ? "" : text;
    };
    check(SUNContext_ClearErrHandlers(made));
    check(SUNContext_PushErrHandler(made, keep, this));
    SUNLogger logger = nullptr;  // warnings pass the handlers by
    check(SUNContext_GetLogger(made, &logger));
    if (logger != nullptr) check(SUNLogger_SetWarningFilename(logger, "/dev/null"));
    memory.reset(CVodeCreate(family, made));
#else
    check(SUNContext_Create(nullptr, &made));
    context.reset(made);
    memory.reset(CVodeCreate(family, made));
    const auto keep = [](int, const char*, const char*, char* text, void* self) {
      static_cast<Handles*>(self)->message = text;
    };
    check(CVodeSetErrHandlerFn(memory.get(), keep, this));
#endif
  }
};

Cvode::Cvode(Method method, const std::vector<double>& tolerances, Rates rates)
    : handles_(std::make_unique<Handles>()) {
  Handles& h = *handles_;
  h.rates = std::move(rates);
  for (const double tolerance : tolerances) h.weights.push_back(1 / tolerance);

  h.open(method == Method::adams ? CV_ADAMS : CV_BDF);
  SUNContext context = h.context.get();
  h.state = make_eigen_vector(tolerances.size(), context);
  h.within = make_eigen_vector(tolerances.size(), context);
  void* memory = h.memory.get();
  h.check(CVodeSetUserData(memory, &h));
  // The limiter and buoyancy leave the rates with kinks, which higher orders do not repay.
  h.check(CVodeSetMaxOrd(memory, 5));
  h.check(CVodeInit(memory, Handles::call_rates, 0, h.state.get()));
  h.check(CVodeWFtolerances(memory, Handles::copy_weights));
  h.check(CVodeSetMaxErrTestFails(memory, 30));
  h.check(CVodeSetMaxConvFails(memory, 30));

  // Both iterations only add up rates, so both conserve energy to rounding. A band Jacobian would not.
  if (method == Method::adams) {
    h.nonlinear.reset(SUNNonlinSol_FixedPoint(h.state.get(), 0, context));
    h.check(CVodeSetNonlinearSolver(memory, h.nonlinear.get()));
  } else {
    h.linear.reset(SUNLinSol_SPGMR(h.state.get(), SUN_PREC_NONE, 10, context));
    h.check(CVodeSetLinearSolver(memory, h.linear.get(), nullptr));
  }
}

Cvode::~Cvode() = default;

double* Cvode::state() { return values_of(handles_->state.get()); }

void Cvode::restart(double first_step) {
  handles_->check(CVodeReInit(handles_->memory.get(), 0, handles_->state.get()));
  handles_->check(CVodeSetInitStep(handles_->memory.get(), first_step));
}

double Cvode::step(double stop) {
  double time = 0;
  // A stop time can outlive a restart, so it is set anew for every step.
  handles_->check(CVodeSetStopTime(handles_->memory.get(), stop));
  handles_->check(CVode(handles_->memory.get(), stop, handles_->state.get(), &time, CV_ONE_STEP));
  return time;
}

const double* Cvode::state_at(double time) {
  handles_->check(CVodeGetDky(handles_->memory.get(), time, 0, handles_->within.get()));
  return values_of(handles_->within.get());
}

}  // namespace thermocline
