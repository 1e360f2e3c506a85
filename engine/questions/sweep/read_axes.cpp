#include "engine/questions/sweep/read_axes.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "engine/questions/sweep/sampling.hpp"

namespace thermocline {
namespace {

constexpr std::size_t longest_axis = 10'000'000;

std::string unit_of(const std::string& text) {
  try {
    const std::string_view unit = split_quantity(text).unit;
    // A bare C or F would be a coulomb or a farad in the file.
    const std::optional<Unit> scale = parse_unit(unit, Dimension::temperature);
    if (scale && scale->factor != 1) return "°F";
    return std::string(scale && scale->offset == 0 ? "°C" : unit);
  } catch (const BadValue&) {
    return {};
  }
}

bool is_known_unit(const std::string& unit) {
  for (int i = 0; i <= static_cast<int>(last_dimension); ++i) {
    if (parse_unit(unit, static_cast<Dimension>(i))) return true;
  }
  return unit.empty();
}

/// The two ends of a range, in the unit of the first.
struct Ends {
  explicit Ends(Field field)
      : unit(unit_of(field["from"].node().text)),
        from(field["from"].in_unit(unit)),
        to(field["to"].in_unit(unit)),
        logarithmic(field["spacing"].given() && field["spacing"].choice({"linear", "log"}) == 1U) {
    if (logarithmic && (from <= 0 || to <= 0))
      field["spacing"].fail("needs both ends above zero", "use linear spacing");
    if (from == to) field["to"].fail("equals from", "give a single value as a list of one");
  }

  [[nodiscard]] double at(double share) const {
    return tidied(logarithmic ? from * std::pow(to / from, share) : std::lerp(from, to, share));
  }

  std::string unit;
  double from;
  double to;
  bool logarithmic;
};

void read_range(Field field, const IsWhole& is_whole, Coordinate& coordinate) {
  const Ends ends(field);
  coordinate.unit = ends.unit;
  if (field.one_of({"count", "step"}) == "count") {
    const std::size_t count = field["count"].count(2, longest_axis);
    for (std::size_t i = 0; i < count; ++i)
      coordinate.numbers.push_back(ends.at(static_cast<double>(i) / static_cast<double>(count - 1)));
    if (!ends.unit.empty() || !is_whole(coordinate.path)) return;
    for (double& value : coordinate.numbers) value = std::round(value);
    if (std::adjacent_find(coordinate.numbers.begin(), coordinate.numbers.end()) != coordinate.numbers.end())
      field["count"].fail("gives a whole number twice", "lower it");
    return;
  }
  const Field step_field = ends.unit.empty() ? field["step"].or_default("1") : field["step"];
  const double step = std::copysign(step_field.in_unit(ends.unit, true), ends.to - ends.from);
  const double steps = std::floor((ends.to - ends.from) / step + 1e-9);
  if (steps >= longest_axis) step_field.fail("gives more than the limit of 10 million values", "choose a longer step");
  if (ends.logarithmic) step_field.fail("cannot be used with log spacing", "give a count instead");
  for (int i = 0; i <= (steps < longest_axis ? steps : -1); ++i) {
    const double value = ends.from + i * step;
    coordinate.numbers.push_back(std::abs(value) < 1e-9 * std::abs(step) ? 0 : tidied(value));
  }
}

/// Numbers if all the entries are, in units that convert; otherwise their texts.
void read_list(Field field, Coordinate& coordinate, Setting& setting) {
  for (const Field& item : field.items()) {
    setting.listed.push_back(item.node());
    item.skip();
    coordinate.texts.push_back(item.is_map() || item.is_list() ? to_yaml(item.node(), true) : item.node().text);
  }
  if (setting.listed.empty()) return field.fail("is an empty list", "give at least one value");
  try {
    const std::string unit = unit_of(coordinate.texts.front());
    std::vector<double> numbers;
    for (const std::string& text : coordinate.texts) numbers.push_back(number_in_unit(text, unit));
    if (is_known_unit(unit)) coordinate = {coordinate.path, unit, numbers, {}};
  } catch (const BadValue&) {
    // They stay texts; the scenario's reader will say if one of them is wrong.
  }
}

template <class Value>
std::vector<Value> picked(const std::vector<Value>& values, const std::vector<std::size_t>& picks) {
  std::vector<Value> result;
  for (std::size_t i = 0; i < picks.size() && !values.empty(); ++i) result.push_back(values[picks[i]]);
  return result;
}

class AxisReader {
 public:
  AxisReader(const IsWhole& is_whole, std::vector<Axis>& axes, std::vector<Setting>& settings)
      : is_whole_(&is_whole), axes_(&axes), settings_(&settings) {}

  void read(Field field) {
    const std::string& name = field.node().key;
    axes_->push_back({name, {}});
    claim(field);
    const std::string_view form = field.is_map() ? field.one_of({"together", "sample"}) : "";
    if (form == "together") return read_together(field[form]);
    if (form == "sample") return read_sample(field);
    read_values(field);
    if (!field.is_list()) return;
    const Coordinate& coordinate = axes_->back().coordinates.back();
    const std::size_t different = std::set(coordinate.numbers.begin(), coordinate.numbers.end()).size() +
                                  std::set(coordinate.texts.begin(), coordinate.texts.end()).size();
    if (different < coordinate.size()) field.fail("lists a value twice", "remove one");
  }

 private:
  /// Every name becomes a dataset's.
  void claim(Field field) {
    const std::string& name = field.node().key;
    if (name.empty() || name == "." || name.find('/') != std::string::npos)
      field.fail("is no path into a scenario", "write it with dots, as tank.volume");
    if (!names_.insert(lower_case(name)).second) field.fail("is varied twice", "keep one of the two");
  }

  std::pair<Coordinate&, Setting&> add(Field field) {
    Axis& axis = axes_->back();
    settings_->push_back({axes_->size() - 1, axis.coordinates.size(), field.node().key_at, {}});
    axis.coordinates.push_back({field.node().key, {}, {}, {}});
    return {axis.coordinates.back(), settings_->back()};
  }

  void read_values(Field field) {
    const auto [coordinate, setting] = add(field);
    if (field.is_list()) return read_list(field, coordinate, setting);
    if (field.is_map()) return read_range(field, *is_whole_, coordinate);
    field.fail("needs several values", "write a list, [6, 12], or a range, {from: 60 l, to: 140 l, step: 5 l}");
  }

  void read_together(Field paths) {
    for (const Field& entry : entries_of(paths)) {
      read_values(entry);
      const Axis& axis = axes_->back();
      if (axis.coordinates.back().size() != axis.size())
        entry.fail("has another number of values than the first path", "paths that move together need as many each");
    }
  }

  void read_sample(Field field) {
    const auto sampling = field["sample"].keyword<Sampling>({"random", "latin-hypercube", "sobol"});
    const std::size_t count = field["count"].count(1, longest_axis);
    const std::size_t seed = field["seed"].or_default("1").count(0, 1'000'000'000'000'000);
    const std::vector<Field> entries = entries_of(field["over"]);
    if (entries.empty()) return;
    std::vector<std::vector<double>> cube = sample_cube(sampling, entries.size(), count, seed);
    for (std::size_t i = 0; i < entries.size(); ++i) {
      const auto [coordinate, setting] = add(entries[i]);
      if (entries[i].is_list()) {
        read_list(entries[i], coordinate, setting);
        for (const double share : cube[i])
          setting.picks.push_back(static_cast<std::size_t>(share * static_cast<double>(setting.listed.size())));
        coordinate.numbers = picked(coordinate.numbers, setting.picks);
        coordinate.texts = picked(coordinate.texts, setting.picks);
      } else {
        Ends ends(entries[i]);
        const bool is_whole = ends.unit.empty() && (*is_whole_)(coordinate.path);
        // Rounded down, the highest number is then as likely as any other.
        if (is_whole) (ends.from < ends.to ? ends.to : ends.from) += 1 - 1e-6;
        coordinate.unit = ends.unit;
        coordinate.numbers = std::move(cube[i]);
        for (double& value : coordinate.numbers) value = is_whole ? std::floor(ends.at(value)) : ends.at(value);
      }
    }
  }

  std::vector<Field> entries_of(Field paths) {
    constexpr std::size_t most_paths = 100;
    std::vector<Field> entries = paths.entries();
    if (entries.empty() || entries.size() > most_paths)
      paths.fail("needs from 1 to 100 paths", "write it as {tank.volume: …}");
    if (entries.size() > most_paths) return {};
    for (const Field& entry : entries) claim(entry);
    return entries;
  }

  const IsWhole* is_whole_;
  std::vector<Axis>* axes_;
  std::vector<Setting>* settings_;
  std::set<std::string> names_;
};

}  // namespace

void read_axes(Field vary, const IsWhole& is_whole, std::vector<Axis>& axes, std::vector<Setting>& settings) {
  constexpr std::size_t most_axes = 30;
  constexpr double most_cases = 1e9;
  const std::vector<Field> entries = vary.entries();
  if (entries.empty() || entries.size() > most_axes)
    return vary.fail("needs from 1 to 30 entries", "write, for example, tank.nodes: [6, 12, 50]");
  AxisReader reader(is_whole, axes, settings);
  double cases = 1;
  for (const Field& entry : entries) {
    reader.read(entry);
    cases *= axes.back().coordinates.empty() ? 1 : static_cast<double>(axes.back().size());
    if (cases > most_cases)
      return vary.fail("makes more than the limit of 1,000 million cases", "use a sample in place of a full grid");
  }
}

}  // namespace thermocline
