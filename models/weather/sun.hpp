#pragma once

namespace thermocline {

/// A place on the earth, in radians to the north and to the east.
struct Location {
  double latitude = 0;
  double longitude = 0;
};

/// A unit vector.
struct Direction {
  double east = 0;
  double north = 0;
  double up = 1;

  /// `azimuth` runs clockwise from north.
  [[nodiscard]] static Direction from_angles(double zenith, double azimuth);
  /// The cosine of the angle between the two.
  [[nodiscard]] double along(const Direction& other) const {
    return east * other.east + north * other.north + up * other.up;
  }
};

struct Sun {
  Direction direction;      ///< as it is seen, with the refraction of a standard atmosphere
  double extraterrestrial;  ///< its irradiance outside the atmosphere, W/m²
};

/// By Meeus, Astronomical Algorithms, chapters 12, 16 and 25, at the lower accuracy of 0.01°. `utc` is in seconds since
/// 1970.
[[nodiscard]] Sun sun_at(Location site, double utc);

}  // namespace thermocline
