#pragma once

#include <string>

namespace thermocline::hdf5 {

enum class Type { real, integer, flag, text };

/// What a result says of one of its quantities.
struct Variable {
  std::string name;
  std::string unit;
  std::string description;
  Type type = Type::real;
};

}  // namespace thermocline::hdf5
