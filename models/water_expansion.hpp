#pragma once

namespace thermocline {

/// Water's volumetric expansion, 1/K: a cubic within 1e-5 of IAPWS-95 from 4 to 95 °C. It stays positive, so the
/// density maximum at 4 °C is not modelled. It takes a number or a register of them, and so is `static`.
template <class Value>
[[nodiscard]] static inline Value expansion_at(Value temperature) {
  const Value liquid = temperature < 100.0 ? temperature : 100.0;
  const Value t = liquid > 4.5 ? liquid : 4.5;
  return (6.88046e-10 * t - 1.445629e-7) * (t * t) + (1.587172e-5 * t - 5.88758e-5);
}

}  // namespace thermocline
