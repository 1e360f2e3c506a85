#include "engine/base/strings.hpp"
#include "engine/input/readers/context.hpp"

namespace thermocline {

void read_calendar(Field simulation, Context& context) {
  RunCalendar& calendar = context.calendar;
  const Field zone = simulation["time_zone"].about("Whose summer time schedules follow, such as Europe/Berlin");
  if (zone.given()) {
    calendar.zone = TimeZone::named(zone.text());
    if (!calendar.zone) {
      zone.reject("is " + in_quotes(zone.node().text) + ", which is no time zone that this system knows",
                  "write a name such as Europe/Berlin or America/Chicago, or an offset such as UTC+1");
    }
  }
  const Field start = simulation["start"].about("The date and time of day at which the run starts");
  context.has_start = start.given();
  if (!start.given()) return;
  const std::optional<Stamp> stamp = parse_stamp(start.text());
  const bool is_plain = stamp && stamp->has_year && !stamp->order_is_open && !stamp->short_form;
  const std::optional<double> day = is_plain ? midnight(stamp->year, stamp->first, stamp->second) : std::nullopt;
  if (!day) return start.reject("is no date", "write it as 2025-07-14, or as 2025-07-14 06:00");
  calendar.start_on(*day + stamp->clock.value_or(0), stamp->utc_offset);
}

}  // namespace thermocline
