#pragma once

#include <string>
#include <utility>
#include <vector>

#include "engine/questions/margin/margin.hpp"

namespace thermocline {

/// Where a plant with a store has all its volume.
[[nodiscard]] std::string volume_path(const Document& document, const Scenario& scenario);
/// Where the scenario states a heater's power.
[[nodiscard]] std::string power_path(const Scenario& scenario, std::size_t heater);
/// The volume of all tanks, or the power where there is no tank.
[[nodiscard]] std::string usual_path(const Document& document, const Scenario& scenario);

/// The values that a search varies, all in proportion. The size is that of the first, or 1 for the whole plant.
class Varied {
 public:
  /// Throws `InputError` if the path cannot be varied.
  Varied(const Document& document, const ResolvedScenario& resolved, const std::string& path);

  [[nodiscard]] double given() const { return given_; }
  [[nodiscard]] Dimension dimension() const { return dimension_; }
  /// Sizes are tried with five significant digits, so that the printed answer is the very one that was tested.
  [[nodiscard]] std::string text(double size) const;
  /// Each path with its value, as `--set` takes them.
  [[nodiscard]] std::vector<std::pair<std::string, std::string>> at(double size) const;

 private:
  struct Part {
    std::string path;
    double value;
    Dimension dimension;
    std::string rest = {};  ///< a rating's temperatures
  };

  void add(const Node* node, const std::string& path);
  void add_plant(const Document& document, const Node& node, const std::string& path);

  std::vector<Part> parts_;
  double given_ = 1;
  Dimension dimension_ = Dimension::number;
};

}  // namespace thermocline
