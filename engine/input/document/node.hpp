#pragma once

#include <cstddef>
#include <filesystem>
#include <list>
#include <optional>
#include <string>
#include <string_view>

#include "models/dimension.hpp"

namespace thermocline {

/// A text that values were read from: a file, or an option on the command line.
struct SourceText {
  std::string name;
  std::string text;
  std::filesystem::path directory;  ///< that the paths in it are relative to
};

struct Position {
  const SourceText* source = nullptr;
  std::size_t line = 0;
  std::size_t column = 0;
};

struct KeyRecord;

/// A YAML value that remembers where it was written. Unlike yaml-cpp's nodes, copies share nothing.
struct Node {
  enum class Kind { absent, null, scalar, list, map };

  Kind kind = Kind::absent;
  std::string key;  ///< in a map
  std::string text;
  std::list<Node> children;
  Position at;
  Position key_at;

  // Left behind by a reader. A key that it asked for in vain stays as an absent child.
  Node* parent = nullptr;
  bool asked = false;
  bool skipped = false;
  std::optional<Dimension> dimension;
  double value = not_a_number;
  KeyRecord* record = nullptr;  ///< if set, readers note there what they ask of this node and of those below it

  [[nodiscard]] static Node scalar(std::string text, Position at = {});

  /// A map's entry by key, or a list's by index or by its `name`.
  [[nodiscard]] Node* child(std::string_view name);
  /// The node at a dotted path, such as `heaters.0.via.flow`.
  [[nodiscard]] Node* find(std::string_view path);
  [[nodiscard]] const Node* find(std::string_view path) const { return const_cast<Node*>(this)->find(path); }
};

/// The tree as YAML, without its absent nodes.
[[nodiscard]] std::string to_yaml(const Node& node, bool on_one_line = false);

}  // namespace thermocline
