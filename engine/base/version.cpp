#include "engine/base/version.hpp"

namespace thermocline {

std::string_view version() { return THERMOCLINE_VERSION; }

}  // namespace thermocline
