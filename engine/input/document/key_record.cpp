#include "engine/input/document/key_record.hpp"

#include <algorithm>

namespace thermocline {
namespace {

KeyRecord& asked(KeyRecord& record) {
  record.asked_in = record.survey->reading;
  return record;
}

KeyRecord& asked(std::unique_ptr<KeyRecord>& record, KeySurvey& survey) {
  if (!record) record = std::make_unique<KeyRecord>(survey, "");
  return asked(*record);
}

}  // namespace

KeyRecord& KeyRecord::child(std::string_view name) {
  const auto found =
      std::find_if(children.begin(), children.end(), [&](const KeyRecord& known) { return known.key == name; });
  return asked(found != children.end() ? *found : children.emplace_back(*survey, std::string(name)));
}

KeyRecord& KeyRecord::any_item() { return asked(item, *survey); }

KeyRecord& KeyRecord::any_entry() { return asked(entry, *survey); }

KeyRecord& KeyRecord::as_form(std::string_view name) {
  KeyRecord& shared = survey->form(name);
  if (&shared != this) forms.emplace(name);
  return shared;
}

void KeyRecord::add_word(std::string_view word) {
  if (std::find(words.begin(), words.end(), word) == words.end()) words.emplace_back(word);
}

KeyRecord& KeySurvey::form(std::string_view name) {
  return forms.try_emplace(std::string(name), *this, std::string(name)).first->second;
}

}  // namespace thermocline
