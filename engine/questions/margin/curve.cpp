#include "engine/questions/margin/curve.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "engine/base/threads.hpp"
#include "engine/questions/margin/family.hpp"

namespace thermocline {
namespace {

std::vector<double> sizes_to_show(const MarginResult& margin) {
  std::set<double> sizes{margin.given};
  for (const std::optional<double> size : {margin.required, margin.recommended()}) {
    if (size > 0) sizes.insert(*size);
  }
  const bool has_answer = sizes.size() > 1;
  const double low = *sizes.begin() * 0.6;
  const double high = *sizes.rbegin() * (has_answer ? 1.3 : 3);
  constexpr int steps = 11;
  for (int step = 0; step <= steps; ++step) sizes.insert(low * std::pow(high / low, step / double{steps}));
  return {sizes.begin(), sizes.end()};
}

}  // namespace

std::vector<CurvePoint> margin_curve(const Document& document, const MarginResult& margin, MarginOptions options) {
  if (margin.recommended() > 0 && !margin.recommendation->by_reliability.empty()) return {};
  SeriesCache cache;
  options.vary = margin.vary;
  const Family family(document, options, cache);
  const std::vector<double> sizes = sizes_to_show(margin);
  std::vector<CurvePoint> curve(sizes.size(), {0, not_a_number, false});
  for_each_in_parallel(sizes.size(), options.threads, [&](std::size_t i) {
    const std::optional<Scenario> scenario = family.at(sizes[i]);
    if (!scenario) return;
    const Verdict verdict = simulate(*scenario, family.run_options(Solver::fast, false)).verdict;
    if (verdict.worst) curve[i] = {sizes[i], verdict.worst->margin(), verdict.holds};
  });
  std::erase_if(curve, [](const CurvePoint& point) { return std::isnan(point.least_margin); });
  return curve;
}

}  // namespace thermocline
