#pragma once

#include <cstddef>
#include <filesystem>
#include <iosfwd>
#include <memory>
#include <string>
#include <string_view>

/// Reading users' files. Each function throws `InputError` with the system's reason if the file cannot be read.
namespace thermocline {

[[nodiscard]] std::unique_ptr<std::istream> open_input(const std::filesystem::path& file);

/// Up to `most` further bytes of a stream.
[[nodiscard]] std::string read_up_to(std::istream& stream, std::size_t most);
[[nodiscard]] std::string read_start(const std::filesystem::path& file, std::size_t most);

/// In hexadecimal.
[[nodiscard]] std::string sha256_of_file(const std::filesystem::path& file);
[[nodiscard]] std::string sha256_of(std::string_view bytes);

}  // namespace thermocline
