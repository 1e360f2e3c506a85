#include "engine/output/hdf5/hdf5_file.hpp"

#include <fcntl.h>
#include <hdf5.h>
#include <hdf5_hl.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <numeric>

#include "engine/base/errors.hpp"
#include "engine/input/document/encoding.hpp"
#include "engine/input/document/input_file.hpp"
#include "engine/output/hdf5/forgiving_driver.hpp"
#include "models/units.hpp"

namespace thermocline::hdf5 {
namespace {

using Sizes = std::vector<hsize_t>;

Sizes sizes(const Index& index) { return {index.begin(), index.end()}; }
int rank(const Index& index) { return static_cast<int>(index.size()); }
std::size_t product(const Index& index) {
  return std::accumulate(index.begin(), index.end(), std::size_t{1}, std::multiplies<>());
}

/// Failures become exceptions, so HDF5 need not print its call stack. The setting belongs to the calling thread.
void silence() { H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr); }

bool is_locked(const std::filesystem::path& path) {
  const int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  const bool is_held = descriptor >= 0 && ::flock(descriptor, LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK;
  if (descriptor >= 0) ::close(descriptor);
  return is_held;
}

/// xarray would turn numbers in `days` or `hours` into time deltas.
std::string plain_unit(const std::string& unit) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 5> symbols{
      {{"days", "d"}, {"hours", "h"}, {"minutes", "min"}, {"seconds", "s"}, {"milliseconds", "ms"}}};
  const auto* found =
      std::find_if(symbols.begin(), symbols.end(), [&](const auto& pair) { return pair.first == unit; });
  return found != symbols.end() ? std::string(found->second) : unit;
}

std::string take_text(char* owned) {
  const std::unique_ptr<char, decltype(&H5free_memory)> text(owned, H5free_memory);
  return text ? as_utf8(text.get()) : std::string();
}

}  // namespace

Handle& Handle::operator=(Handle&& other) noexcept {
  std::swap(id_, other.id_);
  return *this;
}

bool Handle::release() noexcept { return id_ < 0 || H5Idec_ref(std::exchange(id_, -1)) >= 0; }

struct File::Selection {
  Handle in_memory;
  Handle in_file;
};

std::int64_t File::check(std::int64_t status) const {
  if (const int error = is_written_ ? take_write_error() : 0)
    throw FileError("cannot write " + label_ + ": " + std::generic_category().message(error));
  if (status >= 0) return status;
  if (!is_written_)
    throw InputError(label_, 0, "the file is damaged or cut short", "copy it again, or repeat the run that wrote it");
  throw FileError("cannot write " + label_ + ": HDF5 reports a failure");
}

File File::create(const std::filesystem::path& path, const std::string& label) {
  silence();
  (void)take_write_error();  // of a file that was given up
  File file(label, true);
  // Whole chunks are written at a time, so a cache would only cost memory, and put off errors.
  const Handle access = file.own(H5Pcreate(H5P_FILE_ACCESS));
  file.check(H5Pset_cache(access, 0, 1, 0, 1));
  // Nobody else knows the file yet, and many cluster file systems have no locks.
  file.check(H5Pset_file_locking(access, false, true));
  file.check(H5Pset_driver(access, forgiving_driver(), nullptr));
  const Handle creation = file.own(H5Pcreate(H5P_FILE_CREATE));
  file.track_order(creation);
  file.file_ = file.own(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, creation, access));
  return file;
}

File File::open(const std::filesystem::path& path) {
  silence();
  File file(as_utf8(path.string()), false);
  if (read_start(path, 8) != "\x89HDF\r\n\x1a\n") {
    throw InputError(file.label_, 0, "this is not an HDF5 file",
                     "give a file that \"run -o\" or \"sweep -o\" has written");
  }
  if (is_locked(path)) {
    throw InputError(file.label_, 0, "the file is locked by a program that has it open for writing",
                     "close it there, or open it there for reading only");
  }
  const Handle access = file.own(H5Pcreate(H5P_FILE_ACCESS));
  file.check(H5Pset_file_locking(access, false, true));
  file.file_ = file.own(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access));
  return file;
}

void File::track_order(const Handle& creation) const {
  check(H5Pset_link_creation_order(creation, H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED));
  check(H5Pset_attr_creation_order(creation, H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED));
  check(H5Pset_obj_track_times(creation, false));
}

Handle File::text_type() const {
  Handle type = own(H5Tcopy(H5T_C_S1));
  check(H5Tset_size(type, H5T_VARIABLE));
  check(H5Tset_cset(type, H5T_CSET_UTF8));
  return type;
}

void File::set_attribute(const std::string& name, const std::string& text, const std::string& object) {
  const Handle type = text_type();
  const Handle attribute = own(H5Acreate_by_name(file_, object.c_str(), name.c_str(), type, own(H5Screate(H5S_SCALAR)),
                                                 H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
  const char* characters = text.c_str();
  check(H5Awrite(attribute, type, &characters));
}

void File::set_attribute(const std::string& name, std::int64_t number) {
  const Handle attribute =
      own(H5Acreate2(file_, name.c_str(), H5T_STD_I64LE, own(H5Screate(H5S_SCALAR)), H5P_DEFAULT, H5P_DEFAULT));
  check(H5Awrite(attribute, H5T_NATIVE_INT64, &number));
}

void File::add_group(const std::string& name) {
  const Handle creation = own(H5Pcreate(H5P_GROUP_CREATE));
  track_order(creation);
  (void)own(H5Gcreate2(file_, name.c_str(), H5P_DEFAULT, creation, H5P_DEFAULT));
}

void File::create_dataset(const Variable& variable, const Index& shape, const Index& chunk, bool grows) {
  const Sizes largest = grows ? Sizes{H5S_UNLIMITED} : sizes(shape);
  const Handle space = own(H5Screate_simple(rank(shape), sizes(shape).data(), largest.data()));
  const Handle creation = own(H5Pcreate(H5P_DATASET_CREATE));
  check(H5Pset_obj_track_times(creation, false));  // equal results give equal files
  if (!shape.empty()) check(H5Pset_chunk(creation, rank(chunk), sizes(chunk).data()));
  if (!shape.empty() && variable.type != Type::text) {
    check(H5Pset_shuffle(creation));
    check(H5Pset_deflate(creation, 1));
  }
  if (variable.type == Type::real) check(H5Pset_fill_value(creation, H5T_NATIVE_DOUBLE, &not_a_number));

  const Handle text = text_type();
  const std::array<hid_t, 4> types{H5T_IEEE_F64LE, H5T_STD_I64LE, H5T_STD_I8LE, text};
  const char* nothing = "";
  if (variable.type == Type::text) check(H5Pset_fill_value(creation, text, &nothing));
  datasets_[variable.name] =
      own(H5Dcreate2(file_, variable.name.c_str(), types.at(static_cast<std::size_t>(variable.type)), space,
                     H5P_DEFAULT, creation, H5P_DEFAULT));
  set_attribute("units", plain_unit(variable.unit), variable.name);
  set_attribute("long_name", variable.description, variable.name);
  if (variable.type == Type::flag) set_attribute("dtype", "bool", variable.name);  // which xarray turns into booleans
}

void File::add_axis(const Variable& axis, std::size_t size, bool grows) {
  constexpr std::size_t usual_chunk = 4096;
  create_dataset(axis, {size}, {grows ? usual_chunk : std::min(size, usual_chunk)}, grows);
  check(H5DSset_scale(dataset(axis.name), axis.name.substr(axis.name.find('/') + 1).c_str()));
}

void File::add_dataset(const Variable& variable, const std::vector<std::string>& axes, const Index& chunk) {
  Index extent;
  for (const std::string& axis : axes) extent.push_back(shape(axis).front());
  create_dataset(variable, extent, chunk, extent == Index{0});
  for (unsigned i = 0; i < axes.size(); ++i) check(H5DSattach_scale(dataset(variable.name), dataset(axes[i]), i));
}

const Handle& File::dataset(const std::string& name) const {
  const auto found = datasets_.find(name);
  return found != datasets_.end()
             ? found->second
             : datasets_.emplace(name, own(H5Dopen2(file_, name.c_str(), H5P_DEFAULT))).first->second;
}

File::Selection File::select(const std::string& name, const Slab& slab) const {
  const Index extent = shape(name);
  if (extent.size() != slab.start.size()) check(-1);
  if (extent.empty()) return {own(H5Screate(H5S_SCALAR)), own(H5Screate(H5S_SCALAR))};
  const hsize_t end = slab.start.front() + slab.count.front();
  if (is_written_ && extent.size() == 1 && end > extent.front()) check(H5Dset_extent(dataset(name), &end));
  Selection selection{own(H5Screate_simple(rank(slab.count), sizes(slab.count).data(), nullptr)),
                      own(H5Dget_space(dataset(name)))};
  check(H5Sselect_hyperslab(selection.in_file, H5S_SELECT_SET, sizes(slab.start).data(), nullptr,
                            sizes(slab.count).data(), nullptr));
  return selection;
}

void File::write(const std::string& name, const Slab& slab, std::span<const double> values) {
  if (values.empty()) return;
  const Selection selection = select(name, slab);
  check(H5Dwrite(dataset(name), H5T_NATIVE_DOUBLE, selection.in_memory, selection.in_file, H5P_DEFAULT, values.data()));
}

void File::write(const std::string& name, const Slab& slab, const std::vector<std::string>& texts) {
  std::vector<const char*> pointers(texts.size());
  std::transform(texts.begin(), texts.end(), pointers.begin(), [](const std::string& text) { return text.c_str(); });
  const Selection selection = select(name, slab);
  check(H5Dwrite(dataset(name), text_type(), selection.in_memory, selection.in_file, H5P_DEFAULT, pointers.data()));
}

void File::close() {
  check(H5Fflush(file_, H5F_SCOPE_GLOBAL));
  datasets_.clear();
  check(file_.release() ? 0 : -1);
}

bool File::has(const std::string& name) const { return H5Lexists(file_, name.c_str(), H5P_DEFAULT) > 0; }

std::optional<std::string> File::text_attribute(const std::string& name, const std::string& object) const {
  if (H5Aexists_by_name(file_, object.c_str(), name.c_str(), H5P_DEFAULT) <= 0) return std::nullopt;
  const Handle attribute = own(H5Aopen_by_name(file_, object.c_str(), name.c_str(), H5P_DEFAULT, H5P_DEFAULT));
  const Handle type = own(H5Aget_type(attribute));
  if (H5Tis_variable_str(type) <= 0 || H5Sget_simple_extent_npoints(own(H5Aget_space(attribute))) != 1)
    return std::nullopt;
  char* text = nullptr;
  check(H5Aread(attribute, type, &text));
  return take_text(text);
}

std::optional<std::int64_t> File::number_attribute(const std::string& name) const {
  if (H5Aexists(file_, name.c_str()) <= 0) return std::nullopt;
  const Handle attribute = own(H5Aopen(file_, name.c_str(), H5P_DEFAULT));
  std::int64_t number = 0;
  const bool is_single = H5Sget_simple_extent_npoints(own(H5Aget_space(attribute))) == 1;
  return is_single && H5Aread(attribute, H5T_NATIVE_INT64, &number) >= 0 ? std::optional(number) : std::nullopt;
}

Index File::shape(const std::string& name) const {
  const Handle space = own(H5Dget_space(dataset(name)));
  Sizes extent(static_cast<std::size_t>(check(H5Sget_simple_extent_ndims(space))));
  check(H5Sget_simple_extent_dims(space, extent.data(), nullptr));
  return {extent.begin(), extent.end()};
}

Slab File::whole(const std::string& name) const {
  const Index extent = shape(name);
  return {Index(extent.size(), 0), extent};
}

bool File::holds_text(const std::string& name) const {
  return H5Tget_class(own(H5Dget_type(dataset(name)))) == H5T_STRING;
}

std::vector<double> File::read(const std::string& name, const Slab& slab) const {
  std::vector<double> values(product(slab.count));
  if (values.empty()) return values;
  const Selection selection = select(name, slab);
  check(H5Dread(dataset(name), H5T_NATIVE_DOUBLE, selection.in_memory, selection.in_file, H5P_DEFAULT, values.data()));
  return values;
}

std::vector<std::string> File::read_texts(const std::string& name, const Slab& slab) const {
  std::vector<char*> pointers(product(slab.count));
  const Selection selection = select(name, slab);
  check(H5Dread(dataset(name), text_type(), selection.in_memory, selection.in_file, H5P_DEFAULT, pointers.data()));
  std::vector<std::string> texts(pointers.size());
  std::transform(pointers.begin(), pointers.end(), texts.begin(), take_text);
  return texts;
}

}  // namespace thermocline::hdf5
