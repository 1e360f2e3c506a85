#pragma once

#include "engine/input/document/key_record.hpp"

namespace thermocline {

/// Finds every key of the forms `scenario`, `study`, `design` and `calibration`, by letting the readers read
/// small documents. Each key that they ask for is tried as a value, as each of its words, as a map and as a list.
void survey_keys(KeySurvey& survey);

}  // namespace thermocline
