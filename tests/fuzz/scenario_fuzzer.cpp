#include <cstdint>
#include <string>

#include "engine/base/errors.hpp"
#include "engine/input/readers/read_scenario.hpp"
#include "engine/questions/sweep/study.hpp"
#include "engine/simulation/plant/plant.hpp"

namespace {

using namespace thermocline;

/// Keeps the fuzzer to the files of its own folder.
bool leaves_folder(const Node& node) {
  if (node.text.starts_with('/') || node.text.starts_with('\\') || node.text.find("..") != std::string::npos)
    return true;
  return std::any_of(node.children.begin(), node.children.end(), leaves_folder);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    const Document document = Document::parse(std::string(data, data + size));
    if (leaves_folder(document.root())) return 0;
    if (document.root().find("vary") != nullptr) {
      const Study study(document);
      return 0;
    }
    SeriesCache cache;
    const ResolvedScenario resolved = resolve_scenario(document, cache);
    (void)to_yaml(resolved.document.root());
    // Whatever the reader lets through must make a plant.
    Plant plant(resolved.scenario);
    NodeArray state = plant.initial_state();
    NodeArray rate(plant.state_size());
    plant.update(0, state.data());
    plant.rates(state.data(), rate.data());
  } catch (const InputError&) {
    // The only failure that a reader may have.
  }
  return 0;
}
