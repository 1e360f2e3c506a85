#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "engine/base/variable.hpp"

/// A thin layer over HDF5 for files that xarray opens as they are. HDF5's dimension scales are not thread-safe,
/// so only one thread at a time may write files.
namespace thermocline::hdf5 {

/// Owns one HDF5 identifier.
class Handle {
 public:
  explicit Handle(std::int64_t id = -1) : id_(id) {}
  Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, -1)) {}
  Handle& operator=(Handle&& other) noexcept;
  ~Handle() { (void)release(); }

  operator std::int64_t() const { return id_; }
  /// False if what was still to be written could not be.
  [[nodiscard]] bool release() noexcept;

 private:
  std::int64_t id_;
};

using Index = std::vector<std::size_t>;

/// A block of a dataset.
struct Slab {
  Index start;
  Index count;
};

class File {
 public:
  /// `label` names the file in errors, which are `FileError` while writing and `InputError` while reading.
  [[nodiscard]] static File create(const std::filesystem::path& path, const std::string& label);
  [[nodiscard]] static File open(const std::filesystem::path& path);

  void set_attribute(const std::string& name, const std::string& text, const std::string& object = "/");
  void set_attribute(const std::string& name, std::int64_t number);
  void add_group(const std::string& name);
  /// A dimension and its coordinate. One that `grows` starts empty, and follows what is written.
  void add_axis(const Variable& axis, std::size_t size, bool grows = false);
  /// What is never written reads as NaN, zero or empty text.
  void add_dataset(const Variable& variable, const std::vector<std::string>& axes, const Index& chunk);
  void write(const std::string& name, const Slab& slab, std::span<const double> values);
  void write(const std::string& name, const Slab& slab, const std::vector<std::string>& texts);
  /// Without this, a full disk could go unnoticed.
  void close();

  [[nodiscard]] bool has(const std::string& name) const;
  [[nodiscard]] std::optional<std::string> text_attribute(const std::string& name,
                                                          const std::string& object = "/") const;
  [[nodiscard]] std::optional<std::int64_t> number_attribute(const std::string& name) const;
  [[nodiscard]] Index shape(const std::string& name) const;
  [[nodiscard]] bool holds_text(const std::string& name) const;
  [[nodiscard]] std::vector<double> read(const std::string& name, const Slab& slab) const;
  [[nodiscard]] std::vector<std::string> read_texts(const std::string& name, const Slab& slab) const;
  [[nodiscard]] Slab whole(const std::string& name) const;
  [[nodiscard]] const std::string& label() const { return label_; }

 private:
  struct Selection;

  File(std::string label, bool is_written) : label_(std::move(label)), is_written_(is_written) {}
  std::int64_t check(std::int64_t status) const;
  [[nodiscard]] Handle own(std::int64_t id) const {
    Handle owned(id);
    check(id);
    return owned;
  }
  /// netCDF can add only to groups that keep the order of their members.
  void track_order(const Handle& creation) const;
  [[nodiscard]] Handle text_type() const;
  [[nodiscard]] const Handle& dataset(const std::string& name) const;
  void create_dataset(const Variable& variable, const Index& shape, const Index& chunk, bool grows);
  [[nodiscard]] Selection select(const std::string& name, const Slab& slab) const;

  std::string label_;
  bool is_written_;
  Handle file_;
  mutable std::map<std::string, Handle> datasets_;
};

}  // namespace thermocline::hdf5
