#pragma once

#include <memory>

#include "models/delivery/delivery.hpp"
#include "models/delivery/taps.hpp"
#include "models/routes/route.hpp"

namespace thermocline {

/// How the taps are served at one moment.
struct Service {
  double supply;  ///< the best temperature that they can get
  Duty hot_side;  ///< the flow that leaves the store or the source, and the heat that it hands over
};

/// A delivery at work: it carries heat from the store to the taps.
class Outlet {
 public:
  virtual ~Outlet() = default;

  /// The best temperature that the open taps can get; with none open, that a trickle would get.
  virtual double supply(const OpenTaps& taps, const double* temperature) = 0;
  /// Serves at least one open tap, and adds its effect to the store.
  virtual Service serve(const OpenTaps& taps, const double* temperature, Store& store) = 0;
};

[[nodiscard]] std::unique_ptr<Outlet> make_outlet(const Delivery& delivery, const Tank& tank, const Site& site);

/// `source` must outlive the outlet, and be kept up to date.
[[nodiscard]] std::unique_ptr<Outlet> make_instantaneous_outlet(const Instantaneous& delivery,
                                                                const ActiveSource& source, const Water& water);

}  // namespace thermocline
