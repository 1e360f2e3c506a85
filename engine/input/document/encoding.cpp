#include "engine/input/document/encoding.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>

#include "engine/base/errors.hpp"
#include "engine/base/strings.hpp"

namespace thermocline {

Encoding detect_encoding(std::string_view start) {
  using namespace std::string_view_literals;
  if (start.starts_with("\xEF\xBB\xBF")) return {"", 3};
  if (start.starts_with("\xFF\xFE\0\0"sv)) return {"UTF-32LE", 4};
  if (start.starts_with("\0\0\xFE\xFF"sv)) return {"UTF-32BE", 4};
  if (start.starts_with("\xFF\xFE")) return {"UTF-16LE", 2};
  if (start.starts_with("\xFE\xFF")) return {"UTF-16BE", 2};

  // Without a mark, UTF-16 shows in the zero half of every ASCII character.
  start = start.substr(0, 4096);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < start.size(); ++i) zeros[i % 2] += start[i] == '\0' ? 1 : 0;
  if (zeros[1] > start.size() / 4 && zeros[0] <= zeros[1] / 4) return {"UTF-16LE", 0};
  if (zeros[0] > start.size() / 4 && zeros[1] <= zeros[0] / 4) return {"UTF-16BE", 0};
  return {};
}

bool is_utf8(std::string_view bytes) {
  if (std::all_of(bytes.begin(), bytes.end(), [](char c) { return static_cast<unsigned char>(c) < 0x80; })) return true;
  // Whatever survives the way to UTF-32 and no further is well formed; glibc's UTF-8 to UTF-8 lets too much pass.
  iconv_t converter = iconv_open("UTF-32LE", "UTF-8");
  std::string input(bytes);
  std::string output(4 * bytes.size(), '\0');
  char* from = input.data();
  char* to = output.data();
  std::size_t left = input.size();
  std::size_t room = output.size();
  iconv(converter, &from, &left, &to, &room);
  iconv_close(converter);
  return left == 0;
}

std::string as_utf8(std::string_view bytes) {
  if (is_utf8(bytes)) return std::string(bytes);
  std::string text;
  Decoder("WINDOWS-1252").decode(bytes, text);
  return text;
}

Decoder::Decoder(const std::string& encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw InputError("the encoding " + in_quotes(encoding) + " is not known", "write, for example, windows-1250");
  }
  converter_ = std::shared_ptr<void>(converter, iconv_close);
  const std::string name = replaced(lower_case(encoding), "-", "");
  if (name.starts_with("utf16") || name.starts_with("ucs2")) unit_size_ = 2;
  if (name.starts_with("utf32") || name.starts_with("ucs4")) unit_size_ = 4;
}

void Decoder::decode(std::string_view piece, std::string& text) {
  waiting_ += piece;
  char* from = waiting_.data();
  std::size_t left = waiting_.size();
  std::array<char, 4096> buffer{};
  for (bool incomplete = false; left > 0 && !incomplete;) {
    char* to = buffer.data();
    std::size_t room = buffer.size();
    const bool failed = iconv(converter_.get(), &from, &left, &to, &room) == static_cast<std::size_t>(-1);
    const int cause = failed ? errno : 0;
    text.append(buffer.data(), to);
    incomplete = cause == EINVAL;
    if (cause == EILSEQ && left > 0) {
      text += "\uFFFD";
      from += std::min(unit_size_, left);
      left -= std::min(unit_size_, left);
    }
  }
  waiting_.erase(0, waiting_.size() - left);
}

}  // namespace thermocline
