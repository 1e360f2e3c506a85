#include "tools/cli/options.hpp"

#include <filesystem>

#include "engine/base/errors.hpp"
#include "engine/output/staged_file.hpp"
#include "engine/output/sweep/journal.hpp"

namespace thermocline::cli {
namespace {

bool is_same_file(const std::filesystem::path& a, const std::filesystem::path& b) {
  std::error_code ignored;
  const auto full = [&](const std::filesystem::path& path) {
    return weakly_canonical(absolute(path, ignored), ignored);
  };
  return !b.empty() && (equivalent(a, b, ignored) || (full(a) == full(b) && !full(a).empty()));
}

}  // namespace

Document Options::document() const {
  Document result = written();
  for (const std::string& assignment : assignments) result.set(assignment);
  return result;
}

void Options::check_outputs(std::vector<std::string> taken) const {
  taken.push_back(input);
  for (const std::string& target : {output, csv, report}) {
    if (target.empty()) continue;
    for (const std::string& other : taken) {
      if (is_same_file(target, other))
        throw InputError(target, 0, "this output is also an input, or another output", "give it a name of its own");
    }
    if (Journal::lies_at(target) || (!output.empty() && is_same_file(target, Journal::beside(output))))
      throw InputError(target, 0, "this output is also a sweep's journal", "give it a name of its own");
    taken.push_back(target);
    const StagedFile trial(target);
  }
}

}  // namespace thermocline::cli
