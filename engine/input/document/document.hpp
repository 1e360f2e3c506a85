#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "engine/input/document/node.hpp"

namespace thermocline {

/// A YAML input as it was written, before any value is checked. Copies can be changed on their own.
/// Every function throws `InputError` for text that is not well formed.
class Document {
 public:
  /// An empty map, to be filled by `set`.
  Document();

  [[nodiscard]] static Document load(const std::filesystem::path& file);
  /// `bytes` may have any encoding, line ends and tabs. Paths in them are relative to `directory`.
  [[nodiscard]] static Document parse(std::string_view bytes, const std::string& name = "scenario",
                                      const std::filesystem::path& directory = {});

  /// Applies `PATH=VALUE`, where the value is YAML: `tank.volume=98 l`, `tank.inlet_mixing={zone: 20 %}`.
  void set(std::string_view assignment);
  /// Replaces or adds one value. A volume or a power takes the place of a `size_by` beside it.
  /// In a path, `*` stands for every entry of a list.
  /// The document that `value` came from must outlive this one.
  void set(std::string_view path, Node value);
  void erase(std::string_view path);

  [[nodiscard]] const Node& root() const { return root_; }
  [[nodiscard]] Node& root() { return root_; }

  /// About the text itself, such as a guessed encoding.
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  Node root_;
  std::vector<std::string> warnings_;
  std::vector<std::shared_ptr<const SourceText>> sources_;
};

/// Of each tank in a scenario: `tank`, or `tanks.0` and on.
[[nodiscard]] std::vector<std::string> tank_paths(const Document& document);

/// All the volumes together, scaled as one. It stands for the key `total_volume`.
inline constexpr std::string_view all_volumes = "tanks.*.volume";

/// The path under which a document holds a value.
[[nodiscard]] inline std::string_view stored_path(std::string_view path) {
  return path == all_volumes ? "total_volume" : path;
}

}  // namespace thermocline
