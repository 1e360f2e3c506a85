#include "engine/input/document/node.hpp"

#include <algorithm>
#include <charconv>

#include "engine/base/strings.hpp"

namespace thermocline {

Node Node::scalar(std::string text, Position at) {
  Node node;
  node.kind = Kind::scalar;
  node.text = std::move(text);
  node.at = at;
  return node;
}

Node* Node::child(std::string_view name) {
  std::size_t index = 0;
  const auto [end, error] = std::from_chars(name.data(), name.data() + name.size(), index);
  if (kind == Kind::list && error == std::errc() && end == name.data() + name.size()) {
    return index < children.size() ? &*std::next(children.begin(), static_cast<std::ptrdiff_t>(index)) : nullptr;
  }
  const auto found = std::find_if(children.begin(), children.end(), [&](Node& entry) {
    if (kind != Kind::list) return same_keyword(entry.key, name);
    const Node* own_name = entry.kind == Kind::map ? entry.child("name") : nullptr;
    return own_name != nullptr && own_name->text == name;
  });
  return found == children.end() ? nullptr : &*found;
}

Node* Node::find(std::string_view path) {
  Node* node = this;
  for (const std::string& part : split(path, '.')) node = node != nullptr ? node->child(part) : nullptr;
  return node;
}

}  // namespace thermocline
