#include "models/tank/geometry.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "models/numerics/root.hpp"

namespace thermocline {
namespace {

using std::numbers::pi;

/// The square radius of the cylinder that holds as much as a cone's frustum.
double mean_square_radius(double a, double b) { return (a * a + a * b + b * b) / 3; }

/// The part of a standing disc that lies below a level measured from its centre.
struct Segment {
  double area;
  double chord;
  double arc_share;
};

Segment segment_below(double radius, double level) {
  if (radius <= 0) return {0, 0, 0};
  const double half_angle = std::acos(std::clamp(-level / radius, -1.0, 1.0));
  return {radius * radius * (half_angle - std::sin(2 * half_angle) / 2), 2 * radius * std::sin(half_angle),
          half_angle / pi};
}

}  // namespace

const std::vector<Geometry::Ring>& Geometry::unit_head() {
  static const std::vector<Ring> head = [] {
    constexpr int facets = 16;
    constexpr double knuckle = 0.1;
    const double joint = std::asin((0.5 - knuckle) / (1 - knuckle));
    const double depth = 1 - (1 - knuckle) * std::cos(joint);
    std::vector<Ring> rings;
    for (int i = 0; i < facets; ++i) {
      const double angle = joint * i / facets;
      rings.push_back({1 - std::cos(angle), std::sin(angle)});
    }
    for (int i = 0; i <= facets; ++i) {
      const double angle = joint + (pi / 2 - joint) * i / facets;
      rings.push_back({depth - knuckle * std::cos(angle), 0.5 - knuckle + knuckle * std::sin(angle)});
    }
    return rings;
  }();
  return head;
}

Geometry::Geometry(const Shape& shape) : volume_(shape.volume), upright_(shape.orientation == Orientation::vertical) {
  const std::vector<Ring> head = shape.heads == Heads::dished ? unit_head() : std::vector<Ring>{{0, 0.5}};
  const double depth = head.back().position;
  // What the two heads lack against a flat-ended cylinder, in D³: V = π/4 D² L − lack D³.
  double lack = pi / 2 * depth;
  for (std::size_t i = 1; i < head.size(); ++i) {
    lack -= 2 * pi * mean_square_radius(head[i - 1].radius, head[i].radius) * (head[i].position - head[i - 1].position);
  }

  if (shape.fixed == Proportion::aspect_ratio) {
    diameter_ = std::cbrt(volume_ / (pi / 4 * shape.measure - lack));
  } else if (shape.fixed == Proportion::diameter || !upright_) {
    diameter_ = shape.measure;
  } else if (shape.heads == Heads::flat) {
    diameter_ = std::sqrt(volume_ / (pi / 4 * shape.measure));
  } else {
    const auto excess = [&](double d) { return (pi / 4 * shape.measure - lack * d) * d * d / volume_ - 1; };
    const double widest = shape.measure / (2 * depth);
    possible_ = excess(widest) >= 0;
    diameter_ = clamped_root(excess, 0, widest, 1e-14);
  }
  length_ = (volume_ / (diameter_ * diameter_) + lack * diameter_) / (pi / 4);
  possible_ = possible_ && diameter_ > 0 && length_ >= 2 * depth * diameter_;

  for (const Ring& ring : head) outline_.push_back({ring.position * diameter_, ring.radius * diameter_});
  for (std::size_t i = head.size(); i-- > 0;) outline_.push_back({length_ - outline_[i].position, outline_[i].radius});
}

double Geometry::top_area() const { return upright_ ? pi * outline_.back().radius * outline_.back().radius : 0; }

Geometry::Cut Geometry::cut(double level) const { return upright_ ? upright_cut(level) : lying_cut(level); }

Geometry::Cut Geometry::upright_cut(double level) const {
  Cut result{.wall_below = level > 0 ? top_area() : 0};
  double radius = outline_.front().radius;
  for (std::size_t i = 1; i < outline_.size() && outline_[i - 1].position < level; ++i) {
    const Ring& low = outline_[i - 1];
    const Ring& high = outline_[i];
    const double rise = std::min(level, high.position) - low.position;
    if (rise <= 0) continue;
    radius = low.radius + (high.radius - low.radius) * rise / (high.position - low.position);
    result.volume_below += pi * mean_square_radius(low.radius, radius) * rise;
    result.wall_below += pi * (low.radius + radius) * std::hypot(rise, radius - low.radius);
  }
  result.area = pi * radius * radius;
  result.perimeter = 2 * pi * radius;
  return result;
}

Geometry::Cut Geometry::lying_cut(double level) const {
  const double from_axis = level - diameter_ / 2;
  Cut result{.wall_below = 2 * segment_below(outline_.front().radius, from_axis).area};
  double widest = 0;
  for (std::size_t i = 1; i < outline_.size(); ++i) {
    const Ring& left = outline_[i - 1];
    const Ring& right = outline_[i];
    const double run = right.position - left.position;
    const Segment wet = segment_below(std::sqrt(mean_square_radius(left.radius, right.radius)), from_axis);
    result.volume_below += wet.area * run;
    result.wall_below +=
        wet.arc_share * pi * (left.radius + right.radius) * std::hypot(run, right.radius - left.radius);
    result.area += wet.chord * run;
    widest = std::max(widest, wet.chord);
  }
  result.perimeter = 2 * (length_ + widest);
  return result;
}

double Geometry::level_of(double volume_below) const {
  const double share = volume_below / volume_;
  if (share <= 0 || share >= 1 || (upright_ && outline_.size() == 2)) return std::clamp(share, 0.0, 1.0) * height();
  const auto excess = [&](double level) { return cut(level).volume_below / volume_ - share; };
  return find_root(excess, {0, -share}, {height(), 1 - share}, 1e-13);
}

}  // namespace thermocline
