#pragma once

#include <cmath>

#include "models/signal.hpp"
#include "models/tank/tank.hpp"

namespace thermocline {

/// A pumped loop of drinking water from the supply, past the taps and back. Its pipes hold no heat.
struct Circulation {
  Signal flow;
  Signal running = 1.0;     ///< 1 while the pump runs, otherwise 0
  double ua = 0;            ///< of all its pipes, W/K
  Signal ambient;           ///< around the pipes
  Inlet to{.height = 0.6};  ///< only where the tanks hold the drinking water; otherwise it joins the cold water
};

/// The temperature at the end of a pipe that loses heat along its length.
[[nodiscard]] inline double pipe_outlet(double inlet, double ambient, double ua, double rate) {
  return ambient + (inlet - ambient) * std::exp(-ua / rate);
}

}  // namespace thermocline
