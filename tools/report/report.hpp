#pragma once

#include <filesystem>
#include <string>

#include "tools/report/run_digest.hpp"

/// Self-contained HTML pages. The data goes in as JSON, and the page's script sets it as text, never as markup.
namespace thermocline::report {

/// `result` is a run's JSON, and `scenario` its YAML.
[[nodiscard]] std::string run_page(const RunDigest& digest, const std::string& result, const std::string& scenario);
[[nodiscard]] std::string margin_page(const std::string& result, const std::string& scenario);
[[nodiscard]] std::string comparison_page(const std::string& result, const std::string& scenario);
[[nodiscard]] std::string design_page(const std::string& result, const std::string& design);
[[nodiscard]] std::string sweep_page(const std::filesystem::path& sweep_file);

}  // namespace thermocline::report
