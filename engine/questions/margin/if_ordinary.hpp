#pragma once

#include "engine/questions/margin/search_context.hpp"

namespace thermocline {

/// Roughly the size to build if the ideal tanks had the wall, the inlet and the mixing of ordinary ones. An inlet that
/// is stated higher stays, and so does a mixed zone. Infinite if no size lasts, and nothing if no tank is ideal.
[[nodiscard]] std::optional<double> size_if_ordinary(const SearchContext& context, const Document& document,
                                                     const Recommendation& for_ideal, SeriesCache& cache);

}  // namespace thermocline
