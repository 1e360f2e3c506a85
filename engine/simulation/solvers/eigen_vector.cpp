#include "engine/simulation/solvers/eigen_vector.hpp"

#include <Eigen/Core>
#include <cmath>
#include <new>

namespace thermocline {
namespace {

Eigen::ArrayXd& array(N_Vector vector) { return *static_cast<Eigen::ArrayXd*>(vector->content); }

/// A view, which spares every assignment the check for a change of size.
Eigen::Map<Eigen::ArrayXd, Eigen::Aligned16> view(N_Vector vector) {
  return {array(vector).data(), array(vector).size()};
}

N_Vector create(Eigen::Index size, SUNContext context) noexcept;

void set_life_cycle(N_Vector_Ops ops) {
  ops->nvgetvectorid = [](N_Vector) { return SUNDIALS_NVEC_CUSTOM; };
  ops->nvclone = [](N_Vector x) { return create(array(x).size(), x->sunctx); };
  ops->nvdestroy = [](N_Vector x) {
    delete static_cast<Eigen::ArrayXd*>(x->content);
    N_VFreeEmpty(x);
  };
  ops->nvgetlength = [](N_Vector x) { return static_cast<sunindextype>(array(x).size()); };
  ops->nvgetarraypointer = values_of;
}

void set_arithmetic(N_Vector_Ops ops) {
  ops->nvlinearsum = [](double a, N_Vector x, double b, N_Vector y, N_Vector z) {
    view(z) = a * view(x) + b * view(y);
  };
  ops->nvconst = [](double c, N_Vector z) { view(z).setConstant(c); };
  ops->nvprod = [](N_Vector x, N_Vector y, N_Vector z) { view(z) = view(x) * view(y); };
  ops->nvdiv = [](N_Vector x, N_Vector y, N_Vector z) { view(z) = view(x) / view(y); };
  ops->nvscale = [](double c, N_Vector x, N_Vector z) { view(z) = c * view(x); };
  ops->nvabs = [](N_Vector x, N_Vector z) { view(z) = view(x).abs(); };
  ops->nvinv = [](N_Vector x, N_Vector z) { view(z) = view(x).inverse(); };
  ops->nvaddconst = [](N_Vector x, double b, N_Vector z) { view(z) = view(x) + b; };
}

void set_reductions(N_Vector_Ops ops) {
  ops->nvdotprod = [](N_Vector x, N_Vector y) { return (view(x) * view(y)).sum(); };
  ops->nvmaxnorm = [](N_Vector x) { return view(x).abs().maxCoeff(); };
  ops->nvwrmsnorm = [](N_Vector x, N_Vector w) { return std::sqrt((view(x) * view(w)).square().mean()); };
  ops->nvmin = [](N_Vector x) { return view(x).minCoeff(); };
}

/// Without these, SUNDIALS loops over the simple operations in its own unoptimised code.
void set_fused(N_Vector_Ops ops) {
  ops->nvlinearcombination = [](int count, double* c, N_Vector* x, N_Vector z) {
    view(z) = c[0] * view(x[0]);
    for (int i = 1; i < count; ++i) view(z) += c[i] * view(x[i]);
    return 0;
  };
  ops->nvscaleaddmulti = [](int count, double* a, N_Vector x, N_Vector* y, N_Vector* z) {
    for (int i = 0; i < count; ++i) view(z[i]) = a[i] * view(x) + view(y[i]);
    return 0;
  };
  ops->nvscalevectorarray = [](int count, double* c, N_Vector* x, N_Vector* z) {
    for (int i = 0; i < count; ++i) view(z[i]) = c[i] * view(x[i]);
    return 0;
  };
}

N_Vector create(Eigen::Index size, SUNContext context) noexcept {
  N_Vector vector = N_VNewEmpty(context);
  if (vector == nullptr) return nullptr;
  try {
    vector->content = new Eigen::ArrayXd(Eigen::ArrayXd::Zero(size));
  } catch (const std::bad_alloc&) {
    N_VFreeEmpty(vector);
    return nullptr;
  }
  set_life_cycle(vector->ops);
  set_arithmetic(vector->ops);
  set_reductions(vector->ops);
  set_fused(vector->ops);
  return vector;
}

}  // namespace

SundialsVector make_eigen_vector(std::size_t size, SUNContext context) {
  SundialsVector vector(create(static_cast<Eigen::Index>(size), context));
  if (!vector) throw std::bad_alloc();
  return vector;
}

double* values_of(N_Vector vector) { return array(vector).data(); }

}  // namespace thermocline
