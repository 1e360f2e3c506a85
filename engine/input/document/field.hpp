#pragma once

#include <cstddef>
#include <filesystem>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/base/errors.hpp"
#include "engine/input/document/node.hpp"
#include "models/finding.hpp"

namespace thermocline {

/// What one pass over a document has found.
struct Findings {
  std::vector<Diagnostic> errors;
  std::vector<Finding> warnings;
  std::vector<std::string> notes = {};  ///< shown with any errors, which they may explain
  double density = 1000;                ///< turns kg into volumes

  /// Adds an error for each key under `root` that nobody asked for, then throws `InputError` if there is any error.
  void conclude(Node& root);
};

/// A place in a document, which may be empty. Reading never throws: a fault is noted in the findings and yields NaN
/// or an empty value, so that one pass finds every error. Comparisons with NaN are false, which keeps follow-up
/// checks quiet.
class Field {
 public:
  Field(Node& node, Findings& findings) : node_(&node), findings_(&findings) {}

  /// Asking for a key is what makes it a valid one.
  [[nodiscard]] Field operator[](std::string_view key) const;
  /// Says what the key means, for the schema.
  [[nodiscard]] Field about(std::string_view description) const;
  /// Says that what follows reads a form that many keys share, so that the schema gives it once.
  void read_as(std::string_view form) const;
  /// Says that this is a map whose keys another reader checks.
  void leave_open() const;
  [[nodiscard]] std::vector<Field> items() const;
  /// For a map whose keys are the user's own.
  [[nodiscard]] std::vector<Field> entries() const;
  /// A list's items, or the value itself.
  [[nodiscard]] std::vector<Field> one_or_more() const;

  [[nodiscard]] bool given() const { return node_->kind != Node::Kind::absent; }
  [[nodiscard]] bool is_map() const { return node_->kind == Node::Kind::map; }
  [[nodiscard]] bool is_list() const { return node_->kind == Node::Kind::list; }
  [[nodiscard]] bool is_word(std::string_view word) const;
  /// Which one of these keys is given, if any. More than one is an error.
  [[nodiscard]] std::string_view one_of(std::initializer_list<std::string_view> keys) const;

  /// Writes `text` into an empty place, so that the resolved document shows the default.
  [[nodiscard]] Field or_default(std::string_view text) const;
  [[nodiscard]] Field or_default(double value, Dimension dimension) const;

  [[nodiscard]] std::string text() const;
  [[nodiscard]] double quantity(Dimension dimension, Range range = range::positive) const;
  /// The number that it amounts to in a unit, of whichever dimension.
  [[nodiscard]] double in_unit(const std::string& unit, bool is_difference = false) const;
  [[nodiscard]] std::size_t count(std::size_t low, std::size_t high) const;
  [[nodiscard]] bool flag() const;
  [[nodiscard]] std::optional<std::size_t> choice(const std::vector<std::string>& words) const;
  /// A choice among names that the user has given, where an exact match goes first.
  [[nodiscard]] std::optional<std::size_t> name_among(const std::vector<std::string>& names) const;
  /// Relative to the file that names it. The resolved document gets the absolute path.
  [[nodiscard]] std::filesystem::path file() const;

  /// The choice as an enumerator; the words are in the enumeration's order.
  template <class Enum>
  [[nodiscard]] Enum keyword(const std::vector<std::string>& words) const {
    return static_cast<Enum>(choice(words).value_or(0));
  }

  /// `problem` continues a sentence that starts with this field's path.
  void fail(const std::string& problem, const std::string& mend) const;
  /// The same for a fault that no other value could mend.
  void reject(const std::string& problem, const std::string& mend) const;
  /// The same for a key that is needed, and is not there.
  void miss(const std::string& mend) const;
  void warn(const Finding& problem) const;
  /// Leaves the keys below unchecked, because an error has made them meaningless.
  void skip() const { node_->skipped = true; }

  [[nodiscard]] std::string path() const;
  [[nodiscard]] Node& node() const { return *node_; }
  [[nodiscard]] Findings& findings() const { return *findings_; }

 private:
  [[nodiscard]] Field enter(Node& child, KeyRecord* record) const;
  [[nodiscard]] std::optional<std::size_t> pick(const std::vector<std::string>& words) const;
  [[nodiscard]] bool expect_scalar(const std::string& mend) const;

  Node* node_;
  Findings* findings_;
};

}  // namespace thermocline
