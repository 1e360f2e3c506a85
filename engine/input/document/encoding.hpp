#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

namespace thermocline {

/// What the first bytes of a file say about its encoding.
struct Encoding {
  std::string name;  ///< empty for UTF-8 and for code pages, which agree on all that is not a letter
  std::size_t mark_size = 0;
};

[[nodiscard]] Encoding detect_encoding(std::string_view start);

[[nodiscard]] bool is_utf8(std::string_view bytes);

/// The bytes if they are UTF-8, otherwise their reading as Windows-1252.
[[nodiscard]] std::string as_utf8(std::string_view bytes);

/// Converts to UTF-8, piece by piece. Bytes that mean nothing become U+FFFD.
class Decoder {
 public:
  /// Throws `InputError` for an encoding that the system does not know.
  explicit Decoder(const std::string& encoding);

  /// Appends to `text`. A character that the piece cuts in two waits for the next piece.
  void decode(std::string_view piece, std::string& text);

 private:
  std::shared_ptr<void> converter_;
  std::string waiting_;
  std::size_t unit_size_ = 1;  ///< what is skipped at a fault, so as to stay in step
};

}  // namespace thermocline
