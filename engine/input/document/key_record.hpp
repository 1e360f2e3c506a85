#pragma once

#include <cstddef>
#include <list>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "models/dimension.hpp"

namespace thermocline {

struct KeySurvey;

/// What the readers have asked of one place in a document. A key is declared by being read, and this is how the schema,
/// and whatever else needs a key's type, learn of it.
struct KeyRecord {
  KeyRecord(KeySurvey& owner, std::string name) : survey(&owner), key(std::move(name)) {}

  /// These three note the present reading as the latest that asked for the result.
  [[nodiscard]] KeyRecord& child(std::string_view name);
  [[nodiscard]] KeyRecord& any_item();
  [[nodiscard]] KeyRecord& any_entry();
  /// The record that all places of one form share, such as signals.
  [[nodiscard]] KeyRecord& as_form(std::string_view name);
  void add_word(std::string_view word);

  KeySurvey* survey;
  std::string key;
  std::size_t asked_in = 0;
  std::string description;
  std::set<Dimension> dimensions;
  std::vector<std::string> words;
  bool is_text = false;
  bool is_flag = false;
  bool is_open = false;  ///< a map whose keys another reader checks
  std::list<KeyRecord> children;
  std::unique_ptr<KeyRecord> item;   ///< of a list
  std::unique_ptr<KeyRecord> entry;  ///< of a map whose keys are the user's own
  std::set<std::string> forms;
};

/// The records of many readings.
struct KeySurvey {
  [[nodiscard]] KeyRecord& form(std::string_view name);

  std::map<std::string, KeyRecord, std::less<>> forms;
  std::size_t reading = 0;  ///< the number of the present one
};

}  // namespace thermocline
