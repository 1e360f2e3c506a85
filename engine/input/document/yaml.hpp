#pragma once

#include <cstddef>
#include <vector>

#include "engine/base/errors.hpp"
#include "engine/input/document/node.hpp"

namespace thermocline {

inline constexpr std::size_t max_document_bytes = 10'000'000;
inline constexpr std::size_t max_nesting = 32;
/// Values that aliases may add to those that are written out.
inline constexpr std::size_t max_alias_values = 100'000;

[[nodiscard]] Diagnostic diagnostic_at(Position at, std::string path, std::string message, std::string mend);

/// Parses UTF-8 text with Unix line ends. Throws `InputError`. The result points at `source`.
/// Duplicate keys are kept, for the reader to report along with everything else.
[[nodiscard]] Node parse_yaml(const SourceText& source);

}  // namespace thermocline
