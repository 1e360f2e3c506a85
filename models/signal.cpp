#include "models/signal.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/units.hpp"

namespace thermocline {

Signal::Signal(std::vector<Step> steps, double period) : period_(period) {
  if (steps.empty()) return;
  if (steps.front().start > 0) {
    steps.insert(steps.begin(), {0, std::isfinite(period) ? steps.back().value : steps.front().value});
  }
  // Every change restarts a solver, so equal neighbours are merged.
  const auto same_value = [](const Step& a, const Step& b) { return a.value == b.value; };
  steps.erase(std::unique(steps.begin(), steps.end(), same_value), steps.end());
  const auto [lowest, highest] =
      std::minmax_element(steps.begin(), steps.end(), [](const Step& a, const Step& b) { return a.value < b.value; });
  lowest_ = lowest->value;
  highest_ = highest->value;
  if (steps.size() == 1) return;
  steps.shrink_to_fit();
  steps_ = std::make_shared<const std::vector<Step>>(std::move(steps));
}

Signal::Signal(Sequel::Block first) : Signal(first.rest ? Signal() : Signal(std::move(first.steps))) {
  if (!first.rest) return;
  lowest_ = highest_ = first.steps.front().value;
  for (const Step& step : first.steps) {
    lowest_ = std::min(lowest_, step.value);
    highest_ = std::max(highest_, step.value);
  }
  steps_ = std::make_shared<const std::vector<Step>>(std::move(first.steps));
  sequel_ = std::move(first.rest);
}

Signal Signal::from_pulses(const std::vector<Pulse>& pulses, double period) {
  struct Edge {
    double time;
    double change;
    int opens;
  };
  std::vector<Edge> edges;
  edges.reserve(2 * pulses.size());
  const auto add = [&](double from, double to, double value) {
    if (!(to > from) || value == 0) return;
    edges.push_back({from, value, 1});
    if (to < period) edges.push_back({to, -value, -1});
  };
  for (const Pulse& pulse : pulses) {
    const double whole_periods = std::floor(pulse.duration / period);
    const double start = std::fmod(pulse.start, period);
    const double end = start + std::fmod(pulse.duration, period);
    add(0, period, whole_periods * pulse.value);
    add(start, end, pulse.value);
    add(0, end - period, pulse.value);
  }
  std::stable_sort(edges.begin(), edges.end(), [](const Edge& a, const Edge& b) { return a.time < b.time; });

  std::vector<Step> steps{{0, 0}};
  double sum = 0;
  int open = 0;
  for (const Edge& edge : edges) {
    open += edge.opens;
    sum = open == 0 ? 0 : sum + edge.change;  // rounding must not leave a tap dripping
    if (edge.time > steps.back().start + time_resolution) steps.push_back({edge.time, 0});
    steps.back().value = sum;
  }
  return Signal(std::move(steps), period);
}

Signal Signal::starting_at(double offset) const {
  Signal moved = *this;
  moved.offset_ += offset;
  return moved;
}

Signal Signal::scaled(double factor) const {
  Signal result = *this;
  result.factor_ *= factor;
  result.base_ *= factor;
  result.lowest_ = std::min(lowest_ * factor, highest_ * factor);
  result.highest_ = std::max(lowest_ * factor, highest_ * factor);
  return result;
}

Signal Signal::plus(double amount) const {
  Signal result = *this;
  result.base_ += amount;
  result.lowest_ += amount;
  result.highest_ += amount;
  return result;
}

std::vector<Step> Signal::steps_until(double end) const {
  std::vector<Step> steps;
  SignalCursor cursor(*this);
  for (double time = 0; time < end - time_resolution; cursor.advance_to(time)) {
    steps.push_back({time, cursor.value()});
    time = std::min(cursor.next_change(), end);
  }
  return steps;
}

double Signal::at(double time) const { return SignalCursor(*this, time).value(); }

double Signal::changes_within(double duration) const {
  if (is_constant()) return 0;
  const double blocks = sequel_ ? std::max(duration, units::year) / sequel_->start() : duration / period_;
  return static_cast<double>(steps_->size()) * std::max(1.0, blocks);
}

double Signal::integral(double from, double to) const {
  double sum = 0;
  SignalCursor cursor(*this, from);
  for (double time = from; time < to; cursor.advance_to(time)) {
    const double next = std::min(cursor.next_change(), to);
    sum += cursor.value() * (next - time);
    time = next;
  }
  return sum;
}

SignalCursor::SignalCursor(Signal signal, double time) : signal_(std::move(signal)), value_(signal_.lowest_) {
  if (signal_.is_constant()) return;
  cycle_start_ = -signal_.offset_;
  if (std::isfinite(signal_.period_)) {
    cycle_ = std::floor((time + signal_.offset_) / signal_.period_);
    cycle_start_ += cycle_ * signal_.period_;
  }
  steps_ = *signal_.steps_;
  end_ = signal_.sequel_ ? signal_.sequel_->start() : signal_.period_;
  if (signal_.sequel_ && cycle_start_ + end_ <= time) {
    if (const auto later = signal_.sequel_->skip_to(time - cycle_start_)) enter(*later);
  }
  while (signal_.sequel_ && cycle_start_ + end_ <= time) start_again();
  const auto after = std::upper_bound(steps_.begin() + 1, steps_.end(), time - cycle_start_,
                                      [](double local, const Step& step) { return local < step.start; });
  index_ = static_cast<std::size_t>(after - steps_.begin()) - 1;
  load();
  advance_to(time);
}

void SignalCursor::start_again() {
  index_ = 0;
  if (!signal_.sequel_) {
    cycle_start_ = ++cycle_ * signal_.period_ - signal_.offset_;
    return;
  }
  enter(*(block_ ? block_->rest : signal_.sequel_));
}

void SignalCursor::enter(const Sequel& sequel) {
  block_ = std::make_shared<const Sequel::Block>(sequel.next());
  steps_ = block_->steps;
  end_ = block_->rest ? block_->rest->start() : infinity;
}

}  // namespace thermocline
