#include "engine/output/hdf5/result_file.hpp"

#include <fmt/format.h>

#include <array>

#include "engine/base/errors.hpp"
#include "engine/output/staged_file.hpp"

namespace thermocline {
namespace {

constexpr std::array<std::string_view, 4> kind_names{"run", "sweep", "margin", "curve"};

std::string kind_name(ResultKind kind) { return std::string(kind_names.at(static_cast<std::size_t>(kind))); }
std::string format_name(ResultKind kind) { return "thermocline-" + kind_name(kind); }

ResultKind kind_of(const hdf5::File& file) {
  const std::optional<std::string> format = file.text_attribute("format");
  const std::int64_t number = file.number_attribute("format_version").value_or(0);
  std::size_t kind = 0;
  while (kind < kind_names.size() && format != format_name(static_cast<ResultKind>(kind))) ++kind;
  if (kind == kind_names.size() || number < 1) {
    throw InputError(file.label(), 0, "this HDF5 file is not a Thermocline result",
                     "give a file that \"run -o\" or \"sweep -o\" has written");
  }
  const std::int64_t newest = format == format_name(ResultKind::run) ? several_tanks_version : 1;
  if (number > newest) {
    throw InputError(file.label(), 0,
                     fmt::format("the file has format version {}, which is newer than the {} that this version reads",
                                 number, newest),
                     "update Thermocline");
  }
  return static_cast<ResultKind>(kind);
}

}  // namespace

void stamp_result_file(hdf5::File& file, ResultKind kind, const std::string& name, const std::string& scenario,
                       std::int64_t format_version, std::string_view program_version) {
  file.set_attribute("format", format_name(kind));
  file.set_attribute("format_version", format_version);
  file.set_attribute("program_version", std::string(program_version));
  file.set_attribute("name", name);
  file.set_attribute("scenario", scenario + "\n");
}

void write_answer_file(const std::filesystem::path& path, ResultKind kind, const std::string& name,
                       const std::string& scenario, const std::string& json) {
  StagedFile staged(path);
  hdf5::File file = hdf5::File::create(staged.path(), path.string());
  stamp_result_file(file, kind, name, scenario);
  file.set_attribute("result", json);
  file.close();
  staged.commit();
}

ResultKind result_kind(const std::filesystem::path& path) { return kind_of(hdf5::File::open(path)); }

hdf5::File open_result_file(const std::filesystem::path& path, ResultKind kind) {
  hdf5::File file = hdf5::File::open(path);
  if (kind_of(file) != kind) {
    throw InputError(file.label(), 0, "this is a " + kind_name(kind_of(file)) + ", not a " + kind_name(kind), "");
  }
  return file;
}

std::string required_attribute(const hdf5::File& file, const std::string& name) {
  if (std::optional<std::string> text = file.text_attribute(name)) return *std::move(text);
  throw InputError(file.label(), 0, "the file lacks its attribute " + name, "repeat the run that wrote it");
}

}  // namespace thermocline
