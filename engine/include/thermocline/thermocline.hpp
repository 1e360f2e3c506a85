#pragma once

/// The public interface of Thermocline: the functions and classes that the headers below declare, and the plain
/// values that they take and return (`Scenario` and its parts, `RunResult`, `Sizing`, `units`).
/// Programs written against these keep working in later releases. Every other header is internal, and may change.

#include "engine/document/document.hpp"
#include "engine/errors.hpp"
#include "engine/output/csv.hpp"
#include "engine/output/json.hpp"
#include "engine/output/run_file.hpp"
#include "engine/output/sweep_reader.hpp"
#include "engine/run/run.hpp"
#include "engine/run/simulate.hpp"
#include "engine/scenario/read_scenario.hpp"
#include "engine/search/compare.hpp"
#include "engine/search/margin.hpp"
#include "engine/series/series.hpp"
#include "engine/sizing/size.hpp"
#include "engine/sweep/sweep.hpp"
#include "engine/version.hpp"
#include "models/demand/standards.hpp"
#include "models/units.hpp"
