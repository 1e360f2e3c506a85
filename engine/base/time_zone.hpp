#pragma once

#include <optional>
#include <string_view>

#include "models/units.hpp"

namespace date {
class time_zone;
}

namespace thermocline {

/// A clock's offset from UTC through the years. Instants are in seconds since 1970.
class TimeZone {
 public:
  struct Offset {
    double seconds;
    double until = infinity;  ///< in UTC
  };

  explicit TimeZone(double fixed_offset = 0) : fixed_(fixed_offset) {}
  /// A name from the system's zone database, such as `Europe/Berlin`, or an offset such as `UTC+1` or `-05:00`.
  [[nodiscard]] static std::optional<TimeZone> named(std::string_view name);

  [[nodiscard]] Offset offset_at(double utc) const;
  /// At an instant on the zone's own clock. Of an hour that comes twice, the first.
  [[nodiscard]] double offset_of_local(double local) const;

 private:
  const date::time_zone* zone_ = nullptr;
  double fixed_;
};

}  // namespace thermocline
