// Compiled once for each instruction set, with THERMOCLINE_KERNELS naming the result.
#include "models/kernels/kernels.hpp"

#include "models/kernels/buoyancy.hpp"
#include "models/kernels/heat_balance.hpp"
#include "models/kernels/jet_trade.hpp"

namespace thermocline {
namespace {

void euler_step(const EulerStep& given, std::size_t size, double* result) {
  using namespace simd;
  const EulerStep step = given;
  for (std::size_t i = 0; i < size; i += width) {
    const Pack from = load(step.from + i);
    // In this form, equal values stay exactly equal, and only the last two operations wait for the rate.
    store(result + i, (from + step.keep * (load(step.start + i) - from)) +
                          (step.length - step.keep * step.length) * load(step.rate + i));
  }
}

double squared_error(const StageRates& stages, std::size_t nodes) {
  using namespace simd;
  const auto [a, b, c, d] = stages.rates;
  const auto [by_a, by_b, by_c, by_d] = stages.weights;
  Pack squares{};
  for (std::size_t i = 0; i < nodes; i += width) {
    const Pack error = (by_a * load(a + i) + by_b * load(b + i)) + (by_c * load(c + i) + by_d * load(d + i));
    squares += error * error;
  }
  return sum(squares);
}

void exchange(const MetalExchange& step, std::size_t nodes, double* water, double* metal) {
  using namespace simd;
  for (std::size_t i = 0; i < nodes; i += width) {
    const Pack share = load(step.share + i);
    const Pack lags = step.length * load(step.per_lag + i);
    const Pack warming = (load(water + i) - load(metal + i)) * (lags / (1 + (1 + share) * lags));
    store(metal + i, load(metal + i) + warming);
    store(water + i, load(water + i) - share * warming);
  }
}

}  // namespace

extern const Kernels THERMOCLINE_KERNELS;
const Kernels THERMOCLINE_KERNELS{simd::width,          simd::heat_balance, simd::remove_inversions,
                                  euler_step,           squared_error,      exchange,
                                  simd::trade_with_jet, simd::held_trade,   simd::fastest_outflow};

}  // namespace thermocline
