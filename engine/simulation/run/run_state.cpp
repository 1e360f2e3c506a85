#include "engine/simulation/run/run_state.hpp"

#include <fmt/format.h>

#include <charconv>
#include <type_traits>

#include "engine/base/errors.hpp"

namespace thermocline {
namespace {

constexpr std::string_view heading = "thermocline-state 1";

// Each part lists its fields once, for writing and for reading.

template <class Archive>
void fields(Archive& archive, ControlMemory& c) {
  archive(c.calling, c.running, c.too_hot, c.locked_out, c.disinfecting, c.disinfected, c.asked_since, c.switched_at,
          c.retry_at, c.disinfections_begun, c.disinfections_reached);
}

template <class Archive>
void fields(Archive& archive, HeaterTally& h) {
  archive(h.running, h.locked_out, h.starts, h.started_at, h.noted_at, h.on_time, h.longest_run, h.locked_time,
          h.peak_rate, h.cycle_peaks, h.least_reached, h.peaks.window_mark, h.peaks.period_mark, h.peaks.input_before,
          h.peaks.period_start, h.peaks.peak, h.peaks.past_peaks);
}

template <class Archive>
void fields(Archive& archive, TapTally& t) {
  archive(t.worst.time, t.worst.supply, t.worst.setpoint, t.min_supply, t.volume, t.is_cold, t.first_cold, t.last_cold,
          t.cold_time, t.cold_volume, t.cold_days, t.cold_events);
}

template <class Archive>
void fields(Archive& archive, HygieneTally::Extreme& e) {
  archive(e.excess, e.time);
}

template <class Archive>
void fields(Archive& archive, HygieneTally& h) {
  archive(h.worst, h.breaches, h.first_breach, h.time_in_growth_range, h.peak_growth, h.outlet_growth);
}

template <class Archive>
void fields(Archive& archive, RunState& s) {
  archive(s.time, s.temperatures, s.controls, s.history.growth, s.history.since_hot, s.history.pump_off, s.meters,
          s.heaters, s.taps, s.hygiene, s.tally.began_at, s.tally.first_content, s.tally.hottest,
          s.tally.coldest_return, s.tally.steps, s.metal);
}

/// Hands every number in a value to `Codec::number`, and each list's length to `Codec::length`.
template <class Codec>
struct Archive : Codec {
  template <class... Values>
  void operator()(Values&... values) {
    (pass(values), ...);
  }

  template <class Value>
  void pass(Value& value) {
    if constexpr (std::is_arithmetic_v<Value>) {
      value = static_cast<Value>(this->number(static_cast<double>(value), !std::is_floating_point_v<Value>));
    } else if constexpr (requires { value.resize(0); }) {
      value.resize(this->length(value.size()));
      for (auto& item : value) pass(item);
    } else {
      fields(*this, value);
    }
  }
};

struct Writer {
  std::string text{heading};

  double number(double value, bool /*is_count*/) {
    text += fmt::format(" {}", value);  // the shortest digits that read back as the same bits
    return value;
  }
  std::size_t length(std::size_t size) { return static_cast<std::size_t>(number(static_cast<double>(size), true)); }
};

struct Reader {
  std::string_view rest;

  [[noreturn]] static void refuse() {
    throw InputError("this is not a saved state of a run, or it is damaged", "save the state again");
  }
  double number(double /*unread*/, bool is_count) {
    if (!rest.starts_with(' ')) refuse();
    double value = 0;
    const auto [end, error] = std::from_chars(rest.data() + 1, rest.data() + rest.size(), value);
    if (error != std::errc() || (is_count && !(value >= 0 && value <= 0x1p53))) refuse();
    rest.remove_prefix(static_cast<std::size_t>(end - rest.data()));
    return value;
  }
  std::size_t length(std::size_t /*unread*/) {
    const auto size = static_cast<std::size_t>(number(0, true));
    if (size > rest.size()) refuse();
    return size;
  }
};

}  // namespace

RunState RunState::as_start_at(double new_time) const {
  RunState start{new_time, temperatures, controls, history};
  start.metal = metal;
  for (ControlMemory& control : start.controls) {
    control.asked_since += new_time - time;
    control.switched_at += new_time - time;
    control.retry_at += new_time - time;
    control.disinfections_begun = 0;
    control.disinfections_reached = 0;
  }
  return start;
}

std::size_t RunState::starts() const {
  std::size_t sum = 0;
  for (const HeaterTally& heater : heaters) sum += heater.starts;
  return sum;
}

std::string RunState::save() const {
  Archive<Writer> writer;
  RunState copy = *this;
  writer(copy);
  return writer.text + "\n";
}

RunState RunState::load(std::string_view text) {
  if (!text.starts_with(heading)) Reader::refuse();
  Archive<Reader> reader{{text.substr(heading.size())}};
  RunState state;
  reader(state);
  if (reader.rest != "\n" && reader.rest != "\r\n") Reader::refuse();
  return state;
}

}  // namespace thermocline
