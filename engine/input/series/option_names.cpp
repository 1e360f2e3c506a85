#include "engine/input/series/option_names.hpp"

#include <fmt/format.h>

#include "engine/base/strings.hpp"

namespace thermocline {
namespace {

thread_local bool names_flags = false;

}  // namespace

std::string option(std::string_view key, std::string_view value) {
  if (!names_flags) return value.empty() ? fmt::format("\"{}\"", key) : fmt::format("\"{}: {}\"", key, value);
  const std::string flag = "--" + replaced(std::string(key), "_", "-");
  return value.empty() ? flag : fmt::format("\"{} {}\"", flag, value);
}

std::string where_option(std::string_view column) {
  return names_flags ? fmt::format("--where \"{}=VALUE\"", column) : fmt::format("\"where: {{{}: VALUE}}\"", column);
}

OptionsAsFlags::OptionsAsFlags() { names_flags = true; }
OptionsAsFlags::~OptionsAsFlags() { names_flags = false; }

}  // namespace thermocline
