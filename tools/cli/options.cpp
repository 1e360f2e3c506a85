#include "tools/cli/options.hpp"

#include <filesystem>

#include "engine/errors.hpp"
#include "engine/text/strings.hpp"

namespace thermocline::cli {
namespace {

void collect_files(const Node& node, std::vector<std::string>& files) {
  if (same_keyword(node.key, "file")) files.push_back(node.text);
  for (const Node& child : node.children) collect_files(child, files);
}

bool is_same_file(const std::filesystem::path& a, const std::filesystem::path& b) {
  std::error_code ignored;
  const auto full = [&](const std::filesystem::path& path) {
    return weakly_canonical(absolute(path, ignored), ignored);
  };
  return !a.empty() && !b.empty() && (equivalent(a, b, ignored) || (full(a) == full(b) && !full(a).empty()));
}

}  // namespace

Document Options::document() const {
  Document result = Document::load(input);
  for (const std::string& assignment : assignments) result.set(assignment);
  return result;
}

void Options::protect_inputs(const Node* resolved) const {
  std::vector<std::string> taken = arguments;
  taken.push_back(input);
  if (resolved != nullptr) collect_files(*resolved, taken);
  for (const std::string& target : {output, csv, report}) {
    for (const std::string& other : taken) {
      if (is_same_file(target, other))
        throw InputError(target, 0, "this output is also an input, or another output", "give it a name of its own");
    }
    taken.push_back(target);
  }
}

}  // namespace thermocline::cli
