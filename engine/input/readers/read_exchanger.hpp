#pragma once

#include <optional>
#include <vector>

#include "engine/input/readers/read_place.hpp"

namespace thermocline {

/// A datasheet point: `34 kW at 80/10/45 °C`.
struct Rating {
  double power;
  std::vector<double> temperatures;
};

/// A coil's span, and its `ua` or `tube`. If it is given by a `rating`, that is handed back for the caller to use.
[[nodiscard]] Coil read_coil(Field field, std::optional<std::size_t> home, double usual_from, double usual_to,
                             std::optional<Rating>& rating, const Context& context);

/// A plate exchanger from `ua` or `rating`. With a plain `ua` the reference rates are NaN, for the caller to set.
[[nodiscard]] PlateExchanger read_plate(Field field, const Context& context);

/// The temperature to which a plate exchanger's `rating` heats; −∞ if it has none.
[[nodiscard]] double rated_outlet(Field field);

/// A plate exchanger that serves the taps, with its highest primary flow under the key `flow_key`.
[[nodiscard]] RealExchanger read_tap_exchanger(Field field, std::string_view flow_key, Context& context);

}  // namespace thermocline
