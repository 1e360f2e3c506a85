#pragma once

#include <filesystem>
#include <string>

#include "engine/input/series/series.hpp"
#include "engine/questions/margin/curve.hpp"
#include "tools/report/run_digest.hpp"
#include "tools/report/subject.hpp"

/// Self-contained HTML pages. The data goes in as JSON, and the page's script sets it as text, never as markup.
namespace thermocline::report {

// `result` is the command's JSON.
[[nodiscard]] std::string run_page(const RunDigest& digest, const std::string& result, const Subject& subject);
[[nodiscard]] std::string margin_page(const MarginResult& margin, const std::vector<CurvePoint>& curve,
                                      const Subject& subject);
/// Of a stored margin or a curve, which `kind` names.
[[nodiscard]] std::string answer_page(std::string_view kind, const std::string& result, const Subject& subject);
[[nodiscard]] std::string comparison_page(const std::string& result, const Subject& subject);
[[nodiscard]] std::string design_page(const std::string& result, const Subject& subject);
[[nodiscard]] std::string profile_page(const Series& series, const std::string& name);
[[nodiscard]] std::string sweep_page(const std::filesystem::path& sweep_file);

}  // namespace thermocline::report
