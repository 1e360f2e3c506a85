#include "engine/simulation/run/bill.hpp"

namespace thermocline {

void PeakTally::read(double time, double input, std::pair<double, double> marks, double window) {
  if (marks.first != window_mark || marks.second != period_mark) {
    peak = std::max(peak, (input - input_before) / window);
    input_before = input;
  }
  if (marks.second != period_mark) {
    past_peaks += peak * (time - period_start);
    peak = 0;
    period_start = time;
  }
  window_mark = marks.first;
  period_mark = marks.second;
}

Bill bill_of(const Tariff& tariff, const HeaterResult& heater, double priced_input, PeakTally peaks, double time,
             double duration) {
  peaks.read(time, heater.input, {-1, -1}, tariff.peak_over);
  Bill bill{.energy = priced_input * tariff.highest_price(),
            .peak = peaks.past_peaks * tariff.per_peak,
            .fixed = duration * tariff.per_time};
  if (const auto& network = heater.network; network && network->mean_return) {
    const double excess = *network->mean_return - tariff.return_limit;
    bill.water = network->volume * tariff.per_volume;
    bill.warm_return = network->heat * tariff.per_return * (tariff.return_bonus ? excess : std::max(excess, 0.0));
  }
  return bill;
}

}  // namespace thermocline
