#include "engine/scenario/measured.hpp"

#include <algorithm>
#include <cmath>

namespace thermocline {

double Sensor::at(double time) const {
  const auto after = std::partition_point(readings.begin(), readings.end(),
                                          [time](const Step& reading) { return reading.start <= time; });
  if (after == readings.begin()) return after->value;
  const Step& before = after[-1];
  if (after == readings.end()) return before.value;
  return std::lerp(before.value, after->value, (time - before.start) / (after->start - before.start));
}

std::vector<Layer> Measured::profile(std::size_t tank, double time) const {
  std::vector<Layer> layers;
  for (const Sensor& sensor : in_tanks) {
    if (sensor.place.tank == tank && sensor.reaches(time)) layers.push_back({sensor.place.height, sensor.at(time)});
  }
  std::stable_sort(layers.begin(), layers.end(), [](const Layer& a, const Layer& b) { return a.height < b.height; });
  return layers;
}

}  // namespace thermocline
