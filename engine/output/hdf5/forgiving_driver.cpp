#include "engine/output/hdf5/forgiving_driver.hpp"

#include <hdf5.h>
#if __has_include(<H5FDdevelop.h>)  // from HDF5 1.14 on
#include <H5FDdevelop.h>
#endif

#include <cerrno>
#include <utility>

namespace thermocline::hdf5 {
namespace {

H5FD_class_t stdio_driver;
thread_local int write_error = 0;

template <auto Call, class... Arguments>
herr_t forgiven(Arguments... arguments) {
  errno = 0;
  if ((stdio_driver.*Call)(arguments...) < 0 && write_error == 0) write_error = errno != 0 ? errno : EIO;
  return 0;
}

hid_t register_driver() {
  // Only an open file shows its driver's functions.
  const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
  H5FD_t* sample = H5Pset_fapl_stdio(access) < 0 ? nullptr : H5FDopen("/dev/null", 0, access, HADDR_UNDEF);
  H5Pclose(access);
  if (sample == nullptr) return -1;
  H5FD_class_t changed = stdio_driver = *sample->cls;
  H5FDclose(sample);
  changed.terminate = nullptr;
  changed.write = forgiven<&H5FD_class_t::write>;
  changed.flush = forgiven<&H5FD_class_t::flush>;
  changed.truncate = forgiven<&H5FD_class_t::truncate>;
  changed.close = forgiven<&H5FD_class_t::close>;
  return H5FDregister(&changed);
}

}  // namespace

std::int64_t forgiving_driver() {
  static const hid_t driver = register_driver();
  return driver;
}

int take_write_error() { return std::exchange(write_error, 0); }

}  // namespace thermocline::hdf5
