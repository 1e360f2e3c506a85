#pragma once

#include <sundials/sundials_nvector.h>

#include <cstddef>
#include <memory>

namespace thermocline {

struct VectorDeleter {
  void operator()(N_Vector vector) const { N_VDestroy(vector); }
};
using SundialsVector = std::unique_ptr<_generic_N_Vector, VectorDeleter>;

/// A zeroed `N_Vector` whose operations run on Eigen. Debian builds SUNDIALS' own vectors without optimisation.
[[nodiscard]] SundialsVector make_eigen_vector(std::size_t size, SUNContext context);

[[nodiscard]] double* values_of(N_Vector vector);

}  // namespace thermocline
