#include "engine/base/time_zone.hpp"

#include <date/tz.h>

#include <cmath>
#include <string>

#include "engine/base/calendar.hpp"
#include "engine/base/strings.hpp"

namespace thermocline {

std::optional<TimeZone> TimeZone::named(std::string_view name) {
  if (name.starts_with("UTC") || name.starts_with("GMT") || name.starts_with('+') || name.starts_with('-')) {
    const std::optional<Stamp> stamp = parse_stamp("2000-01-01 00:00 " + std::string(name));
    return stamp && stamp->utc_offset ? std::optional(TimeZone(*stamp->utc_offset)) : std::nullopt;
  }
  try {
    for (const date::time_zone& zone : date::get_tzdb().zones) {
      if (!same_keyword(zone.name(), name)) continue;
      TimeZone found;
      found.zone_ = &zone;
      return found;
    }
  } catch (const std::runtime_error&) {
    // A system without the database knows no names.
  }
  return std::nullopt;
}

TimeZone::Offset TimeZone::offset_at(double utc) const {
  if (zone_ == nullptr) return {fixed_};
  // The database lists its changes up to 2037. Dates and weekdays come round again after 28 years.
  constexpr double cycle = 28 * 365.25 * units::day;
  constexpr double last_listed = 67 * 365.25 * units::day;
  const double back = std::max(0.0, std::ceil((utc - last_listed) / cycle)) * cycle;
  const date::sys_info info =
      zone_->get_info(date::sys_seconds(std::chrono::seconds(std::llround(std::floor(utc - back)))));
  const auto end = static_cast<double>(info.end.time_since_epoch().count());
  return {static_cast<double>(info.offset.count()), end > last_listed + cycle ? infinity : end + back};
}

double TimeZone::offset_of_local(double local) const {
  const Offset before = offset_at(local - units::day);
  return local - before.seconds < before.until ? before.seconds : offset_at(before.until).seconds;
}

}  // namespace thermocline
