#include "tests/support.hpp"

#include <algorithm>
#include <cstdlib>
#include <fstream>

#include "engine/base/errors.hpp"
#include "engine/base/strings.hpp"

namespace thermocline::test {
namespace {

Document with(Document document, const Overrides& overrides) {
  for (const std::string& assignment : overrides) document.set(assignment);
  return document;
}

}  // namespace

Document plain_tank(const Overrides& overrides) {
  return with(Document::parse(R"(
water: {density: 1000 kg/m3, specific_heat: 4180 J/(kg K), conductivity: 0 W/(m K)}
cold_water: 10 °C
ambient: 20 °C
tank: {volume: 200 l, nodes: 1, inlet_mixing: none, loss: {ua: 0 W/K}, initial: 60 °C}
)"),
              overrides);
}

Document example(const std::string& name, const Overrides& overrides) {
  return with(Document::load(THERMOCLINE_SOURCE_DIR "/scenarios/" + name + ".yaml"), overrides);
}

Document fault(const std::string& name, const Overrides& overrides) {
  return with(Document::load(THERMOCLINE_SOURCE_DIR "/tests/faults/" + name + ".yaml"), overrides);
}

RunResult run(const Document& document, Solver solver) { return simulate(read_scenario(document), {.solver = solver}); }

std::string refusal(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return {};
}

std::string refusal(const Document& document) {
  return refusal([&] { (void)read_scenario(document); });
}

::testing::AssertionResult has(const std::string& text, const std::string& part) {
  return ::testing::AssertionResult(text.find(part) != std::string::npos) << "looking for \"" << part << "\" in:\n"
                                                                          << text;
}

::testing::AssertionResult has(const std::vector<std::string>& texts, const std::string& part) {
  return has(join(texts, "\n"), part);
}

Trace::Trace(const Document& document, Solver solver) {
  result = simulate(read_scenario(document), {.solver = solver, .recorders = {this}});
}

void Trace::row(const TraceRow& row) {
  times.push_back(row.time);
  nodes.emplace_back(row.nodes.begin(), row.nodes.end());
  values.emplace_back(row.values.begin(), row.values.end());
}

std::vector<double> Trace::column(const std::string& name) const {
  std::size_t offset = 0;
  for (std::size_t i = 0; layout.columns.at(i).name != name; ++i) offset += layout.width(layout.columns[i]);
  std::vector<double> picked(values.size());
  std::transform(values.begin(), values.end(), picked.begin(), [&](const auto& row) { return row.at(offset); });
  return picked;
}

double Trace::coldest() const {
  double least = infinity;
  for (const auto& row : nodes) least = std::min(least, *std::min_element(row.begin(), row.end()));
  return least;
}

double Trace::hottest() const {
  double most = -infinity;
  for (const auto& row : nodes) most = std::max(most, *std::max_element(row.begin(), row.end()));
  return most;
}

double Trace::worst_inversion() const {
  double worst = 0;
  for (const auto& row : nodes) {
    for (std::size_t i = 1; i < row.size(); ++i) worst = std::max(worst, row[i - 1] - row[i]);
  }
  return worst;
}

Folder::Folder() {
  std::string pattern = (std::filesystem::temp_directory_path() / "thermocline-test-XXXXXX").string();
  if (::mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("no temporary folder");
  path = pattern;
}

Folder::~Folder() {
  std::error_code ignored;
  std::filesystem::remove_all(path, ignored);
}

std::string Folder::write(const std::string& name, const std::string& bytes) const {
  std::ofstream(path / name, std::ios::binary) << bytes;
  return (path / name).string();
}

}  // namespace thermocline::test
