#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

#include "engine/base/version.hpp"
#include "engine/output/hdf5/hdf5_file.hpp"

namespace thermocline {

/// A file has the lowest version that can hold it. Only the run of several tanks needs more than 1.
inline constexpr std::int64_t several_tanks_version = 2;

enum class ResultKind { run, sweep, margin, curve };

/// Writes the root attributes that every result has.
void stamp_result_file(hdf5::File& file, ResultKind kind, const std::string& name, const std::string& scenario,
                       std::int64_t format_version = 1, std::string_view program_version = version());

/// A result that is all in its JSON, with its scenario and the program's version.
void write_answer_file(const std::filesystem::path& path, ResultKind kind, const std::string& name,
                       const std::string& scenario, const std::string& json);

/// Throws `InputError` for a file that is foreign, damaged, or from a newer version.
[[nodiscard]] ResultKind result_kind(const std::filesystem::path& path);
[[nodiscard]] hdf5::File open_result_file(const std::filesystem::path& path, ResultKind kind);

/// A root attribute that the format promises. Throws `InputError` if it is not there.
[[nodiscard]] std::string required_attribute(const hdf5::File& file, const std::string& name);

}  // namespace thermocline
