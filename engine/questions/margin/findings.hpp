#pragma once

#include "engine/questions/margin/recommend.hpp"
#include "engine/questions/margin/required.hpp"

/// Puts what the searches have found into a result, and into words.
namespace thermocline {

void word_required(const SearchContext& context, const Document& document, const Required& found, MarginResult& result);

/// After `word_required`.
void word_recommended(const SearchContext& context, const Recommended& found, MarginResult& result);

}  // namespace thermocline
