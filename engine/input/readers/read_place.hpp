#pragma once

#include <initializer_list>
#include <optional>

#include "engine/input/readers/context.hpp"

/// Heights, and the tanks that they lie in.
namespace thermocline {

/// Where a part lies as far as it does not say.
struct UsualPlace {
  /// The tank that a plain height lies in. Without one, a plain height is an error.
  std::optional<std::size_t> home;
  double height;
  /// Where there is no home: the tank of a part that is left out altogether.
  std::optional<std::size_t> tank = {};
};

/// A length or a share of this tank's inner height, as a share. NaN after an error.
[[nodiscard]] double read_height(Field field, std::size_t tank, const Context& context);
/// One of the plant's tanks, by its name. The first after an error.
[[nodiscard]] std::size_t read_tank_name(Field field, const Context& context);

/// `home`, or the plant's only tank, or the one tank that these places name.
[[nodiscard]] std::optional<std::size_t> home_of(std::optional<std::size_t> home, std::initializer_list<Field> places,
                                                 const Context& context);

/// A height, or `{tank, at}`.
[[nodiscard]] Place read_place(Field field, const UsualPlace& usual, const Context& context);
/// The same, with the pipe's `diameter` and `type`.
[[nodiscard]] Inlet read_inlet(Field field, const UsualPlace& usual, const Context& context);
/// The `diameter` and `type` alone.
void read_pipe(Field field, Inlet& inlet);

/// Fails `to` unless water that is pumped from one tank to the other can flow back.
void check_way_back(Field to, std::size_t from_tank, std::size_t to_tank, const Context& context);
/// Fails `second` unless the two ends of one part lie in one tank.
void check_one_tank(Field second, Place first_end, Place second_end, const Context& context);

}  // namespace thermocline
