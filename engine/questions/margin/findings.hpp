#pragma once

#include "engine/questions/margin/recommend.hpp"

namespace thermocline {

/// Puts what the searches have found into a result, and into words.
void word_findings(const Family& family, const Family& long_run, const Required& required,
                   const std::optional<Recommended>& recommended, MarginResult& result);

}  // namespace thermocline
