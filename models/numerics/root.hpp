#pragma once

namespace thermocline {

/// A borrowed `double(double)`. Unlike `std::function` it never allocates.
class ScalarFunction {
 public:
  template <class Callable>
  ScalarFunction(const Callable& callable)
      : callable_(&callable),
        call_([](const void* target, double x) -> double { return (*static_cast<const Callable*>(target))(x); }) {}

  double operator()(double x) const { return call_(callable_, x); }

 private:
  const void* callable_;
  double (*call_)(const void*, double);
};

/// An argument and the function's value there.
struct Point {
  double x;
  double y;
};

/// The root between two points whose values differ in sign, with `low.x < high.x`.
/// The search ends at a value within `tolerance` of zero; at a jump, it returns the side of `high`.
[[nodiscard]] double find_root(ScalarFunction function, Point low, Point high, double tolerance);

/// Where a rising function reaches zero in [low, high], or the end that comes nearest.
[[nodiscard]] double clamped_root(ScalarFunction rising, double low, double high, double tolerance);

}  // namespace thermocline
