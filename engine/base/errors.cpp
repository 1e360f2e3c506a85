#include "engine/base/errors.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "engine/base/strings.hpp"

namespace thermocline {
namespace {

std::string joined_text(const std::vector<Diagnostic>& diagnostics) {
  constexpr std::size_t most = 50;
  std::string all;
  for (std::size_t i = 0; i < std::min(diagnostics.size(), most); ++i)
    all += (i > 0 ? "\n" : "") + diagnostics[i].text();
  if (diagnostics.size() > most) all += fmt::format("\n… and {} more errors", diagnostics.size() - most);
  return all;
}

}  // namespace

std::string Diagnostic::text() const {
  std::string result = file;
  if (line > 0) result += fmt::format(":{}", line);
  if (line > 0 && column > 0) result += fmt::format(":{}", column);
  if (!result.empty()) result += ": ";
  result += message;

  constexpr std::size_t longest_shown = 200;
  if (column > 0 && !source_line.empty() && source_line.size() <= longest_shown) {
    result += fmt::format("\n{:5} | {}\n      | {:{}}^ {}", line, printable(source_line), "", column - 1, mend);
  } else if (!mend.empty()) {
    result += "\n      " + mend;
  }
  return result;
}

InputError::InputError(std::vector<Diagnostic> diagnostics)
    : Error(joined_text(diagnostics)), diagnostics_(std::move(diagnostics)) {}

InputError::InputError(const std::string& message, const std::string& mend) : InputError({}, 0, message, mend) {}

InputError::InputError(const std::string& file, std::size_t line, const std::string& message, const std::string& mend)
    : InputError(std::vector<Diagnostic>{{file, line, 0, {}, message, mend, {}}}) {}

bool InputError::is_misfit() const {
  return std::none_of(diagnostics_.begin(), diagnostics_.end(), [](const Diagnostic& fault) {
    return fault.is_malformed || fault.is_absent || fault.path.empty();
  });
}

}  // namespace thermocline
