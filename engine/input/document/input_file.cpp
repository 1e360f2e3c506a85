#include "engine/input/document/input_file.hpp"

#include <fmt/format.h>
#include <openssl/evp.h>

#include <array>
#include <cerrno>
#include <fstream>
#include <sstream>

#include "engine/base/errors.hpp"
#include "engine/base/interrupt.hpp"
#include "engine/input/document/encoding.hpp"

namespace thermocline {
namespace {

constexpr std::size_t piece_size = 1U << 16U;

std::string sha256_of_stream(std::istream& stream) {
  const std::unique_ptr<EVP_MD_CTX, decltype(&EVP_MD_CTX_free)> context(EVP_MD_CTX_new(), EVP_MD_CTX_free);
  if (!context || EVP_DigestInit_ex(context.get(), EVP_sha256(), nullptr) != 1) throw Error("SHA-256 is not available");
  for (std::string piece; !(piece = read_up_to(stream, piece_size)).empty();) {
    EVP_DigestUpdate(context.get(), piece.data(), piece.size());
  }
  std::array<unsigned char, 32> digest{};
  EVP_DigestFinal_ex(context.get(), digest.data(), nullptr);
  std::string text;
  for (const unsigned char byte : digest) text += fmt::format("{:02x}", byte);
  return text;
}

}  // namespace

std::unique_ptr<std::istream> open_input(const std::filesystem::path& file) {
  auto stream = std::make_unique<std::ifstream>(file, std::ios::binary);
  int cause = stream->is_open() ? 0 : errno;
  std::error_code ignored;
  if (cause == 0 && std::filesystem::is_directory(file, ignored)) cause = EISDIR;
  if (cause != 0) {
    throw InputError(as_utf8(file.string()), 0, "cannot be read: " + std::generic_category().message(cause),
                     "check the path; one inside a file is relative to that file");
  }
  return stream;
}

std::string read_up_to(std::istream& stream, std::size_t most) {
  std::string bytes;
  while (stream && bytes.size() < most) {
    stop_if_asked();
    const std::size_t have = bytes.size();
    bytes.resize(std::min(most, have + piece_size));
    stream.read(&bytes[have], static_cast<std::streamsize>(bytes.size() - have));
    bytes.resize(have + static_cast<std::size_t>(stream.gcount()));
  }
  if (stream.bad()) throw InputError("reading an input file failed part of the way through");
  return bytes;
}

std::string read_start(const std::filesystem::path& file, std::size_t most) {
  return read_up_to(*open_input(file), most);
}

std::string sha256_of_file(const std::filesystem::path& file) { return sha256_of_stream(*open_input(file)); }

std::string sha256_of(std::string_view bytes) {
  std::istringstream stream{std::string(bytes)};
  return sha256_of_stream(stream);
}

}  // namespace thermocline
