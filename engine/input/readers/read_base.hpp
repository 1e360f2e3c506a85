#pragma once

#include <string>
#include <vector>

#include "engine/input/document/document.hpp"
#include "engine/input/document/field.hpp"

namespace thermocline {

/// A scenario that is written out in another document, which must outlive it. It has that one's format unless it states
/// its own.
[[nodiscard]] inline Document scenario_within(Field field) {
  field.read_as("scenario");
  Document scenario;
  scenario.root() = field.node();
  scenario.root().parent = nullptr;
  scenario.root().key.clear();
  const Node* outer = &field.node();
  while (outer->parent != nullptr) outer = outer->parent;
  const Node* format = outer->find("format");
  const Node* own = scenario.root().find("format");
  if (format != nullptr && format->text == "2" && (own == nullptr || own->kind == Node::Kind::absent))
    scenario.set("format", Node::scalar(format->text));
  field.skip();
  return scenario;
}

/// The `scenario` of a study or a design, with its `set` applied. A file that it is read from is added to `files`.
[[nodiscard]] inline Document read_base_scenario(Field root, std::vector<std::string>& files) {
  Document base;
  const Field scenario = root["scenario"].about("A file, or the scenario itself");
  if (scenario.is_map()) {
    base = scenario_within(scenario);
  } else if (const std::filesystem::path file = scenario.file(); !file.empty()) {
    base = Document::load(file);
    files.push_back(file.string());
  }
  const Field set = root["set"].about("Values for every case, by path");
  for (const Field& entry : set.given() ? set.entries() : std::vector<Field>()) {
    base.set(entry.node().key, entry.node());
    entry.skip();
  }
  return base;
}

}  // namespace thermocline
