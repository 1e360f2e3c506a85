#include "engine/input/document/field.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/document/key_record.hpp"
#include "engine/input/document/yaml.hpp"

namespace thermocline {
namespace {

using Kind = Node::Kind;

/// More errors than this help nobody, and each costs a search for its line.
constexpr std::size_t most_errors = 200;

std::string range_text(Range range, Dimension dimension, double value) {
  const auto shown = [&](double bound) {
    return dimension == Dimension::time ? duration_text(bound) : quantity_text(bound, dimension, 7);
  };
  if (value > range.high) return "at most " + shown(range.high);
  return (range.excludes_low ? "above " : "at least ") + shown(range.low);
}

void report_unknown(Node& entry, const Node& map, Findings& findings) {
  std::vector<std::string> valid;
  for (const Node& other : map.children) {
    if (other.asked) valid.push_back(other.key);
  }
  const std::string path = Field(entry, findings).path();
  const std::string meant = closest(entry.key, valid);
  // The misspelling is the whole cause of its key's absence.
  const std::string meant_path = path.substr(0, path.size() - entry.key.size()) + meant;
  std::erase_if(findings.errors, [&](const Diagnostic& error) { return error.is_absent && error.path == meant_path; });

  const bool repeated = same_keyword(meant, entry.key);
  const bool lacks_space = entry.kind == Kind::null && entry.key.find(':') != std::string::npos;
  std::string mend = repeated ? "keep one of the two" : suggestion(entry.key, valid);
  if (lacks_space) mend = "put a space after the colon";
  findings.errors.push_back(diagnostic_at(
      entry.key_at, path, printable(path.substr(0, 200)) + (repeated ? " is given twice" : " is not a known key here"),
      mend));
  findings.errors.back().is_malformed = true;
}

void report_unasked(Node& node, Findings& findings) {
  if (node.skipped) return;
  for (Node& child : node.children) {
    child.parent = &node;
    if (child.asked) {
      report_unasked(child, findings);
    } else if (node.kind == Kind::map && findings.errors.size() < most_errors) {
      report_unknown(child, node, findings);
    }
  }
}

}  // namespace

void Findings::conclude(Node& root) {
  report_unasked(root, *this);
  if (errors.empty()) return;
  std::stable_sort(errors.begin(), errors.end(), [](const Diagnostic& a, const Diagnostic& b) {
    return std::tie(a.file, a.line, a.column) < std::tie(b.file, b.line, b.column);
  });
  const auto same = [](const Diagnostic& a, const Diagnostic& b) { return a.text() == b.text(); };
  errors.erase(std::unique(errors.begin(), errors.end(), same), errors.end());
  for (const std::string& note : notes) errors.push_back({{}, 0, 0, {}, "note: " + note, {}, {}});
  throw InputError(errors);
}

Field Field::enter(Node& child, KeyRecord* record) const {
  if (record != nullptr) child.record = record;
  child.parent = node_;
  child.asked = true;
  child.skipped = child.skipped || node_->skipped;
  return {child, *findings_};
}

Field Field::operator[](std::string_view key) const {
  if (node_->kind == Kind::scalar || is_list()) {
    reject("needs keys and values", fmt::format("write it as {{{}: …}}", key));
    node_->kind = Kind::map;
    node_->children.clear();
  }
  KeyRecord* record = node_->record != nullptr ? &node_->record->child(key) : nullptr;
  if (Node* child = node_->child(key)) return enter(*child, record);
  Node& placeholder = node_->children.emplace_back();
  placeholder.key = key;
  placeholder.at = node_->key_at.source != nullptr ? node_->key_at : node_->at;
  return enter(placeholder, record);
}

Field Field::about(std::string_view description) const {
  if (node_->record != nullptr && node_->record->description.empty()) node_->record->description = description;
  return *this;
}

void Field::read_as(std::string_view form) const {
  if (node_->record != nullptr) node_->record = &node_->record->as_form(form);
}

void Field::leave_open() const {
  if (node_->record != nullptr) std::exchange(node_->record, nullptr)->is_open = true;
}

std::vector<Field> Field::items() const {
  std::vector<Field> result;
  KeyRecord* record = node_->record != nullptr ? &node_->record->any_item() : nullptr;
  if (is_list()) {
    for (Node& child : node_->children) result.push_back(enter(child, record));
  } else if (node_->kind > Kind::null) {
    fail("must be a list", "start each entry with \"- \", or put the entries in [ ]");
  }
  return result;
}

std::vector<Field> Field::entries() const {
  std::vector<Field> result;
  KeyRecord* record = node_->record != nullptr ? &node_->record->any_entry() : nullptr;
  if (!is_map()) {
    const std::string mend = "write it as {key: value, …}";
    given() ? fail("needs keys and values", mend) : miss(mend);
    return result;
  }
  std::set<std::string_view> seen;
  for (Node& child : node_->children) {
    result.push_back(enter(child, record));
    if (!seen.insert(child.key).second) result.back().fail("is given twice", "keep one of the two");
  }
  return result;
}

std::vector<Field> Field::one_or_more() const {
  if (is_list()) return items();
  return given() ? std::vector<Field>{*this} : std::vector<Field>{};
}

bool Field::is_word(std::string_view word) const {
  if (node_->record != nullptr) node_->record->add_word(word);
  return node_->kind == Kind::scalar && same_keyword(node_->text, word);
}

std::string_view Field::one_of(std::initializer_list<std::string_view> keys) const {
  std::string_view found;
  for (const std::string_view key : keys) {
    const Field field = (*this)[key];
    if (!field.given()) continue;
    if (found.empty()) {
      found = key;
    } else {
      field.fail(fmt::format("cannot be given together with {}", found), "keep one of the two");
    }
  }
  return found;
}

Field Field::or_default(std::string_view text) const {
  if (given()) return *this;
  node_->kind = Kind::scalar;
  node_->text = text;
  for (Node* above = node_->parent; above != nullptr && above->kind <= Kind::null; above = above->parent) {
    above->kind = Kind::map;
  }
  return *this;
}

Field Field::or_default(double value, Dimension dimension) const {
  if (given()) return *this;
  if (!std::isfinite(value)) {  // it follows from a value that is missing or wrong
    if (!findings_->errors.empty()) skip();
    return *this;
  }
  return or_default(quantity_text(value, dimension, 12));
}

bool Field::expect_scalar(const std::string& mend) const {
  if (node_->kind == Kind::scalar) return true;
  if (node_->kind > Kind::scalar) {
    reject("must be a single value", "remove the brackets, or the lines below it");
  } else {
    given() ? fail("has no value", mend) : miss(mend);
  }
  return false;
}

std::string Field::text() const {
  if (node_->record != nullptr) node_->record->is_text = true;
  return expect_scalar("add it") ? node_->text : std::string();
}

double Field::quantity(Dimension dimension, Range range) const {
  node_->dimension = dimension;
  if (node_->record != nullptr) node_->record->dimensions.insert(dimension);
  if (node_->kind != Kind::scalar) {
    const std::string_view unit = shown_unit(dimension).symbol;
    (void)expect_scalar(fmt::format("add \"{}: …{}{}\"", node_->key, unit.empty() ? "" : " ", unit));
    return not_a_number;
  }
  try {
    const double value = parse_quantity(node_->text, dimension, findings_->density);
    if (!range.contains(value)) {
      fail(fmt::format("is {}, but must be {}", printable(node_->text), range_text(range, dimension, value)),
           "check the number and its unit");
      return not_a_number;
    }
    if (dimension == Dimension::count && value != std::floor(value))
      throw BadValue("must be a whole number", "round it");
    if (node_->at.source != nullptr && node_->text.find('.') < 4 && dimension != Dimension::time &&
        split_quantity(node_->text).may_group)
      warn(fmt::format("is {}, and its point is read as a decimal one", printable(node_->text)));
    return node_->value = value;
  } catch (const BadValue& bad) {
    reject(bad.what(), bad.mend);
    return not_a_number;
  }
}

double Field::in_unit(const std::string& unit, bool is_difference) const {
  try {
    const std::string written = text();
    return node_->skipped ? not_a_number : number_in_unit(written, unit, is_difference);
  } catch (const BadValue& bad) {
    fail(bad.what(), bad.mend);
    return not_a_number;
  }
}

std::size_t Field::count(std::size_t low, std::size_t high) const {
  const double value = quantity(Dimension::count, {static_cast<double>(low), static_cast<double>(high)});
  return std::isnan(value) ? low : static_cast<std::size_t>(value);
}

bool Field::flag() const {
  if (node_->record != nullptr) node_->record->is_flag = true;
  return pick({"false", "true", "no", "yes", "off", "on"}).value_or(0) % 2 == 1;
}

std::optional<std::size_t> Field::choice(const std::vector<std::string>& words) const {
  for (std::size_t i = 0; node_->record != nullptr && i < words.size(); ++i) node_->record->add_word(words[i]);
  return pick(words);
}

std::optional<std::size_t> Field::pick(const std::vector<std::string>& words) const {
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (node_->kind == Kind::scalar && same_keyword(node_->text, words[i])) return i;
  }
  if (expect_scalar("choose from: " + join(words))) {
    const std::string near = closest(node_->text, words);
    reject("cannot be " + in_quotes(node_->text),
           (near.empty() ? "" : "did you mean " + in_quotes(near) + "? ") + "choose from: " + join(words));
  }
  return std::nullopt;
}

std::optional<std::size_t> Field::name_among(const std::vector<std::string>& names) const {
  const auto exact = std::find(names.begin(), names.end(), text());
  return exact != names.end() ? static_cast<std::size_t>(exact - names.begin()) : pick(names);
}

std::filesystem::path Field::file() const {
  const std::string name = text();
  if (name.empty()) {
    fail("is empty", "name a file");
    return {};
  }
  const std::filesystem::path directory = node_->at.source != nullptr ? node_->at.source->directory : "";
  std::error_code ignored;
  std::filesystem::path path = directory / name;
  if (name.find('\\') != std::string::npos && !std::filesystem::exists(path, ignored)) {
    path = directory / replaced(name, "\\", "/");
  }
  node_->text = std::filesystem::absolute(path, ignored).string();
  return path;
}

void Field::fail(const std::string& problem, const std::string& mend) const {
  if (node_->skipped) return;
  skip();
  if (findings_->errors.size() >= most_errors) return;
  const std::string name = path();
  findings_->errors.push_back(
      diagnostic_at(node_->at, name, printable(name.substr(0, 200)) + (name.empty() ? "" : " ") + problem, mend));
}

void Field::reject(const std::string& problem, const std::string& mend) const {
  const std::size_t before = findings_->errors.size();
  fail(problem, mend);
  if (findings_->errors.size() > before) findings_->errors.back().is_malformed = true;
}

void Field::miss(const std::string& mend) const {
  const std::size_t before = findings_->errors.size();
  fail("is missing", mend);
  if (findings_->errors.size() > before) findings_->errors.back().is_absent = true;
}

void Field::warn(const Finding& problem) const { findings_->warnings.push_back(printable(path()) + " " + problem); }

std::string Field::path() const {
  const Node* parent = node_->parent;
  if (parent == nullptr) return {};
  std::string own = node_->key;
  if (parent->kind == Kind::list) {
    const auto is_this = [&](const Node& sibling) { return &sibling == node_; };
    own = std::to_string(std::distance(parent->children.begin(),
                                       std::find_if(parent->children.begin(), parent->children.end(), is_this)));
  }
  return parent->parent == nullptr ? own : Field(*node_->parent, *findings_).path() + "." + own;
}

}  // namespace thermocline
