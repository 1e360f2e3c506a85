#pragma once

/// The public interface of Thermocline: the functions and classes that the headers below declare, and the plain
/// values that they take and return (`Scenario` and its parts, `RunResult`, `Sizing`, `units`).
/// Programs written against these keep working in later releases. Every other header is internal, and may change.

#include "engine/base/errors.hpp"
#include "engine/base/version.hpp"
#include "engine/input/document/document.hpp"
#include "engine/input/readers/read_scenario.hpp"
#include "engine/input/series/series.hpp"
#include "engine/output/csv.hpp"
#include "engine/output/json.hpp"
#include "engine/output/run_file.hpp"
#include "engine/output/sweep/sweep.hpp"
#include "engine/output/sweep/sweep_reader.hpp"
#include "engine/questions/calibrate/calibrate.hpp"
#include "engine/questions/compare/compare.hpp"
#include "engine/questions/curve/sizing_curve.hpp"
#include "engine/questions/design/design.hpp"
#include "engine/questions/live/live_simulation.hpp"
#include "engine/questions/margin/margin.hpp"
#include "engine/questions/rate/rate.hpp"
#include "engine/questions/size.hpp"
#include "engine/simulation/run/run.hpp"
#include "engine/simulation/run/simulate.hpp"
#include "models/demand/standards.hpp"
#include "models/units.hpp"
