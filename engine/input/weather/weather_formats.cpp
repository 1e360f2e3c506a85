#include "engine/input/weather/weather_formats.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/base/errors.hpp"
#include "engine/base/numbers.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/series/column_names.hpp"

namespace thermocline {
namespace {

using units::degree;
using units::hour;
constexpr auto npos = std::string::npos;

double number_in(std::string_view text) { return parse_number(trimmed(text)).value_or(Number{not_a_number, {}}).value; }

/// The inverse of Lambert's conformal conic projection for Europe (EPSG 3034), by Snyder's equations 15-7 to 15-11.
Location from_lambert(double easting, double northing) {
  constexpr double radius = 6378137;
  constexpr double e = 0.0818191910428;
  const auto flattening = [](double latitude) {
    return std::pow((1 - e * std::sin(latitude)) / (1 + e * std::sin(latitude)), e / 2);
  };
  const auto m = [](double latitude) {
    return std::cos(latitude) / std::sqrt(1 - std::pow(e * std::sin(latitude), 2));
  };
  const auto t = [&](double latitude) { return std::tan(45 * degree - latitude / 2) / flattening(latitude); };
  const double cone = std::log(m(35 * degree) / m(65 * degree)) / std::log(t(35 * degree) / t(65 * degree));
  const double scale = radius * m(35 * degree) / (cone * std::pow(t(35 * degree), cone));
  const double x = easting - 4e6;
  const double y = scale * std::pow(t(52 * degree), cone) - (northing - 2.8e6);
  const double wanted = std::pow(std::hypot(x, y) / scale, 1 / cone);
  double latitude = 52 * degree;
  for (int pass = 0; pass < 5; ++pass) latitude = 90 * degree - 2 * std::atan(wanted * flattening(latitude));
  return {latitude, 10 * degree + std::atan2(x, y) / cone};
}

class Head {
 public:
  Head(const std::vector<SampleRow>& rows, const std::string& name) : rows_(&rows), name_(&name) {}

  WeatherFormat epw() {
    WeatherFormat format{.name = "EPW",
                         .year = 0,
                         .month = 1,
                         .day = 2,
                         .hour = 3,
                         .minute = 4,
                         .air = 6,
                         .global = 13,
                         .direct = 14,
                         .diffuse = 15};
    format.first_row = row_that_starts("dataperiods") + 1;
    format.site = {number(0, 6) * degree, number(0, 7) * degree};
    format.utc_offset = number(0, 8) * hour;
    // PVGIS writes these in UTC, whichever zone it names.
    if (const double offset = stated("irradiance time offset"); !std::isnan(offset)) {
      format.sun_offset = offset * hour;
      format.utc_offset = 0;
      format.is_local = false;
    }
    return format;
  }

  WeatherFormat tmy3() {
    WeatherFormat format = with_header("TMY3", row_that_starts("date(mm/dd/yyyy)"));
    format.site = {number(0, 4) * degree, number(0, 5) * degree};
    format.utc_offset = number(0, 3) * hour;
    format.stamp = 0;
    format.hour = 1;
    return format;
  }

  WeatherFormat pvgis() {
    WeatherFormat format = with_header("PVGIS", row_that_starts("time"));
    format.site = {stated("latitude") * degree, stated("longitude") * degree};
    format.stamp = 0;
    format.is_local = format.stamps_at_end = false;
    const double offset = stated("irradiance time offset");
    format.sun_offset = std::isnan(offset) ? 0 : offset * hour;
    if (stated("slope") == 0 && !format.diffuse) {
      format.level_direct = column(format.first_row - 1, " gb(i) ");
      format.diffuse = column(format.first_row - 1, " gd(i) ");
    }
    return format;
  }

  WeatherFormat nsrdb() {
    const auto below = [&](std::string_view names) { return number(1, column(0, names).value_or(npos)); };
    WeatherFormat format = with_header("NSRDB", 2);
    format.site = {below(" latitude lat ") * degree, below(" longitude lon ") * degree};
    format.utc_offset = below(" timezone tz ") * hour;
    format.is_local = !column(0, " localtimezone ") || below(" localtimezone ") * hour == format.utc_offset;
    format.stamps_at_end = false;
    if (format.minute) format.sun_offset = 0;
    return format;
  }

  WeatherFormat reference_year() {
    const std::size_t stars = row_that_starts("***");
    WeatherFormat format = with_header("German reference year", stars - 1);
    format.first_row = stars + 1;
    format.utc_offset = hour;
    format.level_direct = column(stars - 1, " b ");
    format.diffuse = column(stars - 1, " d ");
    format.site = from_lambert(stated("rechtswert"), stated("hochwert"));
    // The edition of 2010 has "Lage: 53°32'N <- B. 8°35'O <- L.".
    if (const std::vector<double> parts = whole_numbers(line_with("lage:")); parts.size() >= 4) {
      format.site = {(parts[0] + parts[1] / 60) * degree, (parts[2] + parts[3] / 60) * degree};
      // Its light is even about noon on the site's mean solar time, and not on the clock of its other columns.
      format.sun_clock = format.site.longitude / (15 * degree) * hour;
    }
    return format;
  }

 private:
  [[nodiscard]] double number(std::size_t row, std::size_t cell) const {
    return row < rows_->size() && cell < (*rows_)[row].cells.size() ? number_in((*rows_)[row].cells[cell])
                                                                    : not_a_number;
  }

  [[nodiscard]] std::size_t row_that_starts(std::string_view word) const {
    for (std::size_t i = 1; i < rows_->size(); ++i) {
      if (plain_name((*rows_)[i].cells.front()).starts_with(word)) return i;
    }
    throw InputError(*name_, 0, "the weather file's head is cut short or changed", "use the file as it is published");
  }

  /// In lower case, from the key on.
  [[nodiscard]] std::string line_with(std::string_view key) const {
    for (const SampleRow& row : *rows_) {
      const std::string line = lower_case(join(row.cells, " "));
      if (const std::size_t at = line.find(key); at != npos) return line.substr(at);
    }
    return {};
  }

  /// The number in `key: 12.5`.
  [[nodiscard]] double stated(std::string_view key) const {
    const std::string line = line_with(key);
    const std::string_view rest = trimmed(std::string_view(line).substr(std::min(line.find(':') + 1, line.size())));
    return number_in(rest.substr(0, rest.find(' ')));
  }

  static std::vector<double> whole_numbers(const std::string& text) {
    std::vector<double> numbers;
    for (std::size_t at = 0; (at = text.find_first_of("0123456789", at)) != npos;) {
      const std::size_t end = text.find_first_not_of("0123456789", at);
      numbers.push_back(number_in(std::string_view(text).substr(at, end - at)));
      at = end;
    }
    return numbers;
  }

  /// By its name, with or without what it has in brackets.
  [[nodiscard]] WeatherFormat::Place column(std::size_t row, std::string_view names) const {
    for (std::size_t i = 0; row < rows_->size() && i < (*rows_)[row].cells.size(); ++i) {
      const std::string& cell = (*rows_)[row].cells[i];
      if (is_one_of(plain_name(cell), names) || is_one_of(plain_name(cell, true), names)) return i;
    }
    return std::nullopt;
  }

  [[nodiscard]] WeatherFormat with_header(std::string name, std::size_t row) const {
    return {.name = std::move(name),
            .first_row = row + 1,
            .year = column(row, " year "),
            .month = column(row, " month mm "),
            .day = column(row, " day dd "),
            .hour = column(row, " hour hh "),
            .minute = column(row, " minute "),
            .air = column(row, " dry-bulb t2m temperature tdry t "),
            .global = column(row, " ghi g(h) gh "),
            .direct = column(row, " dni gb(n) dn "),
            .diffuse = column(row, " dhi gd(h) df ")};
  }

  const std::vector<SampleRow>* rows_;
  const std::string* name_;
};

}  // namespace

std::optional<WeatherKind> weather_kind(std::string_view start) {
  // Without its zero bytes, UTF-16 has the same letters.
  std::string text = lower_case(start);
  std::erase_if(text, [](char c) { return c == '\0' || c == '"' || static_cast<unsigned char>(c) > 0x7F; });
  const auto has = [&](std::string_view part) { return text.find(part) != npos; };
  const std::string first_line = text.substr(0, text.find_first_of("\r\n"));
  const auto leads = [&](std::string_view part) { return first_line.find(part) != npos; };
  if (text.starts_with("location") && has("design conditions")) return WeatherKind::epw;
  if (has("date (mm/dd/yyyy)") && has("time (hh:mm)") && has("ghi")) return WeatherKind::tmy3;
  if (text.starts_with("latitude (decimal degrees)")) return WeatherKind::pvgis;
  if (leads("lat") && leads("lon") && (leads("time zone") || leads("tz")) && has("month") && has("hour"))
    return WeatherKind::nsrdb;
  if (has("art des try") && (has("lage:") || has("hochwert"))) return WeatherKind::reference_year;
  return std::nullopt;
}

WeatherFormat read_weather_head(WeatherKind kind, const std::vector<SampleRow>& top, const std::string& name) {
  constexpr std::array readers{&Head::epw, &Head::tmy3, &Head::pvgis, &Head::nsrdb, &Head::reference_year};
  WeatherFormat format = (Head(top, name).*readers.at(static_cast<std::size_t>(kind)))();
  if (!(std::abs(format.site.latitude) <= 90 * degree && std::abs(format.site.longitude) <= 180 * degree &&
        std::abs(format.utc_offset) <= 14 * hour && std::abs(format.sun_offset.value_or(0)) <= hour)) {
    throw InputError(name, 1, "the " + format.name + " file has no latitude, longitude and time zone that can be",
                     "correct its head");
  }
  if (!format.stamp && !(format.month && format.day && format.hour))
    throw InputError(name, 0, "the " + format.name + " file has no columns for the time",
                     "use the file as it is published");
  return format;
}

}  // namespace thermocline
