#include "models/signal_splices.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace thermocline {
namespace {

class MadeSequel final : public Sequel {
 public:
  MadeSequel(std::shared_ptr<const StepMaker> maker, double start, double length)
      : maker_(std::move(maker)), start_(start), length_(length) {}

  [[nodiscard]] double start() const override { return start_; }

  [[nodiscard]] Block next() const override {
    const double end = start_ + length_;
    Block block{{}, std::make_shared<MadeSequel>(maker_, end, std::min(length_, units::week))};
    (*maker_)(start_, end, block.steps);
    return block;
  }

  [[nodiscard]] std::shared_ptr<const Sequel> skip_to(double time) const override {
    return std::make_shared<MadeSequel>(maker_, start_ + std::floor((time - start_) / length_) * length_, length_);
  }

 private:
  std::shared_ptr<const StepMaker> maker_;
  double start_;
  double length_;
};

void append(std::vector<Step>& steps, double time, double value) {
  if (steps.empty() || steps.back().value != value) steps.push_back({time, value});
}

}  // namespace

Signal generated(StepMaker maker, double first_block) {
  return Signal(MadeSequel(std::make_shared<const StepMaker>(std::move(maker)), 0, first_block).next());
}

Signal spliced(const Signal& source, std::function<Excerpt(double time)> excerpt_at) {
  if (source.is_constant()) return source;
  return generated(
      [source, excerpt_at = std::move(excerpt_at)](double time, double to, std::vector<Step>& steps) {
        while (time < to) {
          const Excerpt excerpt = excerpt_at(time);
          const double end = std::min(time + std::max(excerpt.length, 2 * time_resolution), to);
          const double shift = time - excerpt.from;
          SignalCursor cursor(source, excerpt.from);
          append(steps, time, cursor.value());
          for (double next = cursor.next_change(); next + shift < end - time_resolution; next = cursor.next_change()) {
            cursor.advance_to(next);
            append(steps, next + shift, cursor.value());
          }
          time = end;
        }
      },
      std::min(source.first_block(), a_year_and_more));
}

Signal combined(const Signal& first, const Signal& second, const std::function<double(double, double)>& combine) {
  return generated([=](double time, double to, std::vector<Step>& steps) {
    for (SignalCursor a(first, time), b(second, time); time < to; time = std::min(a.next_change(), b.next_change())) {
      a.advance_to(time);
      b.advance_to(time);
      append(steps, time, combine(a.value(), b.value()));
    }
  });
}

}  // namespace thermocline
