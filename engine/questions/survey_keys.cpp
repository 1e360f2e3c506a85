#include "engine/questions/survey_keys.hpp"

#include <functional>

#include "engine/base/errors.hpp"
#include "engine/questions/calibrate/fit_plan.hpp"
#include "engine/questions/compare/designs.hpp"
#include "engine/questions/design/choices.hpp"
#include "engine/questions/sweep/study.hpp"

namespace thermocline {
namespace {

Node empty(Node::Kind kind) {
  Node node;
  node.kind = kind;
  return node;
}

Document with(Document document, const std::string& path, Node value) {
  document.set(path, std::move(value));
  return document;
}

class Explorer {
 public:
  Explorer(KeySurvey& survey, std::string_view form, std::function<void(const Document&)> read)
      : survey_(&survey), root_(&survey.form(form)), read_(std::move(read)) {}

  void explore(const Document& document) { visit(document, {}, *root_, {}); }
  /// Only what lies under one of the root's keys.
  void explore(const Document& document, const std::string& key) {
    try_key(document, {}, *root_, root_->child(key), {});
  }

 private:
  void read(Document document) {
    ++survey_->reading;
    document.root().record = root_;
    try {
      read_(document);
    } catch (const InputError&) {
      // Nearly all these documents are faulty, and a reader goes on past faults.
    }
  }

  /// The record itself, and those of its forms.
  [[nodiscard]] std::vector<KeyRecord*> with_forms(KeyRecord& record) const {
    std::vector<KeyRecord*> all{&record};
    for (const std::string& form : record.forms) all.push_back(&survey_->form(form));
    return all;
  }

  /// Tries the keys that a reader asks of the map at `prefix`. `kind` is the word that decides how it is read.
  void visit(const Document& document, const std::string& prefix, KeyRecord& map, const std::string& kind) {
    read(document);
    std::vector<KeyRecord*> fresh;
    for (KeyRecord* owner : with_forms(map)) {
      for (KeyRecord& child : owner->children) {
        if (child.asked_in == survey_->reading && tried_.emplace(&child, kind).second) fresh.push_back(&child);
      }
    }
    for (KeyRecord* child : fresh) try_key(document, prefix, map, *child, kind);
  }

  /// A key's value may bring more keys into its map.
  void try_key(const Document& document, const std::string& prefix, KeyRecord& map, KeyRecord& key,
               const std::string& kind) {
    const std::string path = prefix + key.key;
    visit(with(document, path, Node::scalar("1")), prefix, map, kind);
    const bool decides = key.key == "type" || key.key == "rule";
    for (const std::string& word : std::vector(key.words))
      visit(with(document, path, Node::scalar(word)), prefix, map, decides ? word : kind);
    try_containers(document, path, key);
  }

  void try_containers(const Document& document, const std::string& path, KeyRecord& record) {
    const Document as_map = with(document, path, empty(Node::Kind::map));
    visit(as_map, path + ".", record, {});
    Node list = empty(Node::Kind::list);
    list.children.push_back(Node::scalar("1"));
    const Document as_list = with(document, path, list);
    read(as_list);
    for (KeyRecord* owner : with_forms(record)) {
      if (owner->item && tried_.emplace(owner->item.get(), "").second)
        try_containers(as_list, path + ".0", *owner->item);
      if (!owner->entry || !tried_.emplace(owner->entry.get(), "").second) continue;
      read(with(as_map, path + ".x", Node::scalar("1")));
      try_containers(as_map, path + ".x", *owner->entry);
    }
  }

  KeySurvey* survey_;
  KeyRecord* root_;
  std::function<void(const Document&)> read_;
  std::set<std::pair<const KeyRecord*, std::string>> tried_;
};

}  // namespace

void survey_keys(KeySurvey& survey) {
  SeriesCache cache;
  Explorer(survey, "scenario", [&](const Document& document) {
    (void)read_scenario(document, cache);
  }).explore(Document());
  // Only a sound scenario gets as far as its comparison.
  const std::string plant =
      "{tank: {volume: 9 l}, heaters: [{source: {type: electric, power: 1 kW}}], demand: ds439-peak}";
  const auto read_comparison = [&](Document document) {
    document.root().record = nullptr;
    ResolvedScenario resolved = resolve_scenario(std::move(document), cache);
    resolved.document.root().find("compare")->record = &survey.form("scenario").child("compare");
    (void)list_designs(resolved, cache);
  };
  Explorer(survey, "scenario", read_comparison).explore(Document::parse(plant), "compare");
  Explorer(survey, "study", [](const Document& document) {
    (void)Study(document);
  }).explore(Document::parse("scenario: {}"));
  const auto read_design = [](const Document& document) { (void)DesignPlan(document, {}); };
  for (const char* choice : {"{}", "{x: {from: 1}}", "{x: [{value: 1}]}"})
    Explorer(survey, "design", read_design)
        .explore(Document::parse("{scenario: {}, choose: " + std::string(choice) + "}"));
  Explorer(survey, "calibration", [&](const Document& document) {
    (void)FitPlan(document, cache);
  }).explore(Document::parse("fit: {}"));
}

}  // namespace thermocline
