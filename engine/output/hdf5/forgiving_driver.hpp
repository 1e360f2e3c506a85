#pragma once

#include <cstdint>

/// HDF5 does not survive a write that fails as it closes a file: it keeps the file's id but frees the file, and crashes
/// at exit or as soon as anything, such as h5py, lists the open files. So it is never told of a failed write.
namespace thermocline::hdf5 {

/// The id of HDF5's stdio driver, changed to keep its failures for `take_write_error`. Negative if there is none.
/// The usual driver would insist on finding the file's name, and a staged file has none.
[[nodiscard]] std::int64_t forgiving_driver();

/// The `errno` of this thread's first failed write since the last call, or zero.
[[nodiscard]] int take_write_error();

}  // namespace thermocline::hdf5
