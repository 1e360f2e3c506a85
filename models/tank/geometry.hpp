#pragma once

#include <vector>

namespace thermocline {

enum class Orientation { vertical, horizontal };

/// Dished heads are of the Klöpper form: crown radius D, knuckle radius 0.1 D.
enum class Heads { flat, dished };

/// The one measure that, with the volume, fixes a tank's proportions.
enum class Proportion { aspect_ratio, height, diameter };

struct Shape {
  double volume = 0;
  Orientation orientation = Orientation::vertical;
  Heads heads = Heads::flat;
  Proportion fixed = Proportion::aspect_ratio;
  double measure = 2.5;  ///< length along the axis over diameter, or a length in m
};

/// The inside of a tank as a function of the height above its lowest point.
class Geometry {
 public:
  explicit Geometry(const Shape& shape);

  /// False if the two heads alone are longer than the tank.
  [[nodiscard]] bool is_possible() const { return possible_; }
  [[nodiscard]] double volume() const { return volume_; }
  [[nodiscard]] double diameter() const { return diameter_; }
  [[nodiscard]] double length() const { return length_; }
  [[nodiscard]] double height() const { return upright_ ? length_ : diameter_; }
  [[nodiscard]] double surface() const { return cut(height()).wall_below + top_area(); }
  /// The flat lid, which no cut below it includes.
  [[nodiscard]] double top_area() const;

  /// A level cut through the tank.
  struct Cut {
    double volume_below = 0;
    double wall_below = 0;  ///< area
    double area = 0;
    double perimeter = 0;
  };
  [[nodiscard]] Cut cut(double level) const;
  [[nodiscard]] double level_of(double volume_below) const;

 private:
  /// A corner of the outline that is revolved about the axis.
  struct Ring {
    double position;
    double radius;
  };
  [[nodiscard]] static const std::vector<Ring>& unit_head();
  [[nodiscard]] Cut upright_cut(double level) const;
  [[nodiscard]] Cut lying_cut(double level) const;

  std::vector<Ring> outline_;
  double volume_;
  double diameter_ = 0;
  double length_ = 0;
  bool upright_;
  bool possible_ = true;
};

}  // namespace thermocline
