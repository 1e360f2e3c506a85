#include "models/weather/sun.hpp"

#include <algorithm>
#include <cmath>

#include "models/units.hpp"

namespace thermocline {
namespace {

using units::degree;

/// Sæmundsson's formula. It ends once the sun's upper rim has set.
double refraction(double elevation) {
  const double degrees = elevation / degree;
  return degrees < -0.833 ? 0 : 1.02 / 60 * degree / std::tan((degrees + 10.3 / (degrees + 5.11)) * degree);
}

}  // namespace

Direction Direction::from_angles(double zenith, double azimuth) {
  return {std::sin(zenith) * std::sin(azimuth), std::sin(zenith) * std::cos(azimuth), std::cos(zenith)};
}

Sun sun_at(Location site, double utc) {
  constexpr double solar_constant = 1366.1;
  const double days = utc / units::day - 10957.5;  // since noon on 1 January 2000
  const double centuries = days / 36525;
  const double anomaly = (357.52911 + 35999.05029 * centuries) * degree;
  const double centre = (1.914602 - 0.004817 * centuries) * std::sin(anomaly) + 0.019993 * std::sin(2 * anomaly) +
                        0.000289 * std::sin(3 * anomaly);
  const double node = (125.04 - 1934.136 * centuries) * degree;
  const double nutation = -0.00478 * std::sin(node);
  const double longitude = (280.46646 + 36000.76983 * centuries + centre - 0.00569 + nutation) * degree;
  const double obliquity = (23.439291 - 0.0130042 * centuries + 0.00256 * std::cos(node)) * degree;
  const double ascension = std::atan2(std::cos(obliquity) * std::sin(longitude), std::cos(longitude));
  const double declination = std::asin(std::sin(obliquity) * std::sin(longitude));
  const double sidereal =
      std::fmod(280.46061837 + 360.98564736629 * days + nutation * std::cos(obliquity), 360) * degree;
  const double hour_angle = sidereal + site.longitude - ascension;

  const double in_meridian = std::cos(declination) * std::cos(hour_angle);
  const double east = -std::cos(declination) * std::sin(hour_angle);
  const double north = std::sin(declination) * std::cos(site.latitude) - in_meridian * std::sin(site.latitude);
  const double up = std::sin(declination) * std::sin(site.latitude) + in_meridian * std::cos(site.latitude);
  const double elevation = std::asin(std::clamp(up, -1.0, 1.0));
  const double distance = 1.00014 - 0.01671 * std::cos(anomaly) - 0.00014 * std::cos(2 * anomaly);
  return {Direction::from_angles(90 * degree - elevation - refraction(elevation), std::atan2(east, north)),
          solar_constant / (distance * distance)};
}

}  // namespace thermocline
