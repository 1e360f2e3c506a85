#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/base/errors.hpp"
#include "engine/base/numbers.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/document/encoding.hpp"
#include "engine/input/series/option_names.hpp"
#include "models/signal.hpp"

namespace thermocline {

/// The first cell that shows something.
struct Witness {
  std::size_t line = 0;
  std::string text;

  explicit operator bool() const { return line > 0; }
};

/// Reads a column's numbers, and afterwards settles those such as `1,234` by what the others show.
class NumberColumn {
 public:
  std::optional<double> read(std::string_view cell, std::size_t line) {
    const std::optional<Number> number = parse_number(cell);
    marks_.push_back(static_cast<std::uint8_t>(number ? number->mark : DecimalMark::none));
    if (!number) return std::nullopt;
    Witness& witness = witnesses_.at(static_cast<std::size_t>(number->mark));
    if (!witness) witness = {line, as_utf8(cell)};
    return number->value;
  }

  void skip() { marks_.push_back(0); }

  void settle(std::vector<Step>& rows, double Step::*member, std::optional<bool> comma, char delimiter,
              const std::string& name) const {
    const Witness& against = seen(comma.value_or(false) ? DecimalMark::point : DecimalMark::comma);
    if (against && (comma || seen(DecimalMark::point))) {
      throw InputError(name, against.line,
                       in_quotes(against.text) + " has another decimal mark than " +
                           (comma ? "the one given" : in_quotes(seen(DecimalMark::point).text)),
                       "use one mark throughout");
    }
    if (!comma && (seen(DecimalMark::point) || seen(DecimalMark::comma)))
      comma = static_cast<bool>(seen(DecimalMark::comma));
    // A point is the decimal mark unless semicolons hint at a country where it groups thousands.
    const Witness& doubt = seen(DecimalMark::doubtful_comma) || delimiter != ';' ? seen(DecimalMark::doubtful_comma)
                                                                                 : seen(DecimalMark::doubtful_point);
    if (!comma && doubt) {
      throw InputError(name, doubt.line,
                       "the mark in " + in_quotes(doubt.text) + " may stand for decimals or for thousands",
                       "give " + option("decimal", "point") + " or " + option("decimal", "comma"));
    }
    const auto grouping =
        static_cast<std::uint8_t>(comma.value_or(false) ? DecimalMark::doubtful_point : DecimalMark::doubtful_comma);
    for (std::size_t i = 0; i < marks_.size(); ++i) {
      if (marks_[i] == grouping) rows[i].*member = std::round(rows[i].*member * 1000);
    }
  }

 private:
  [[nodiscard]] const Witness& seen(DecimalMark mark) const { return witnesses_.at(static_cast<std::size_t>(mark)); }

  std::array<Witness, 5> witnesses_;
  std::vector<std::uint8_t> marks_;
};

}  // namespace thermocline
