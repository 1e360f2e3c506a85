#include <cstdlib>
#include <string_view>

#include "models/kernels/kernels.hpp"

namespace thermocline {

extern const Kernels portable_kernels;
extern const Kernels avx2_kernels;
extern const Kernels avx512_kernels;

const Kernels& kernels() {
  static const Kernels& chosen = []() -> const Kernels& {
#ifdef __x86_64__
    const char* setting = std::getenv("THERMOCLINE_SIMD");
    const std::string_view asked = setting != nullptr ? setting : "";
    if (asked != "portable" && asked != "avx2" && __builtin_cpu_supports("avx512dq")) return avx512_kernels;
    if (asked != "portable" && __builtin_cpu_supports("avx2")) return avx2_kernels;
#endif
    return portable_kernels;
  }();
  return chosen;
}

}  // namespace thermocline
