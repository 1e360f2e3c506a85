#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

struct zip;

namespace thermocline {

/// A part of a workbook may inflate to this many bytes, and beyond 16 MB to this many times the whole file's size.
inline constexpr std::size_t max_inflated_bytes = 1'000'000'000;
inline constexpr std::size_t max_inflation = 100;

/// The attributes of an XML element.
struct Attributes {
  const char** pairs;

  /// By the name without its prefix; empty if there is none.
  [[nodiscard]] std::string_view operator[](std::string_view name) const;
};

/// Element names come without their prefix. `end` gets the text since the latest start tag.
struct XmlHandlers {
  std::function<void(std::string_view name, const Attributes&)> start;
  std::function<void(std::string_view name, const std::string& text)> end = {};
};

/// A zip archive in memory. Failures throw `InputError`.
class Archive {
 public:
  Archive(std::string bytes, std::string name);
  Archive(const Archive&) = delete;
  Archive& operator=(const Archive&) = delete;

  [[nodiscard]] bool has(const std::string& part) const;
  /// Parses a whole part, if the archive has it.
  void parse(const std::string& part, XmlHandlers handlers) const;
  [[noreturn]] void fail(const std::string& problem) const;

 private:
  friend class XmlStream;

  std::string bytes_;
  std::string name_;
  std::shared_ptr<zip> zip_;
};

/// One XML part of an archive, inflated and parsed a piece at a time.
class XmlStream {
 public:
  XmlStream(const Archive& archive, const std::string& part, XmlHandlers handlers);
  ~XmlStream();

  /// Hands the next piece to the handlers. False once the part has ended.
  bool advance();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace thermocline
