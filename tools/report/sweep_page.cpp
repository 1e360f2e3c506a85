#include <algorithm>
#include <numeric>

#include "engine/output/sweep/sweep_reader.hpp"
#include "tools/report/page.hpp"
#include "tools/report/report.hpp"

namespace thermocline::report {
namespace {

/// Up to `most` evenly spaced places on an axis, with both ends.
std::vector<std::size_t> thinned(std::size_t size, std::size_t most) {
  const std::size_t count = std::min(size, most);
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < count; ++i) places.push_back(count > 1 ? i * (size - 1) / (count - 1) : 0);
  return places;
}

/// Long axes are cut into runs of neighbours, until the cells fit the page.
std::vector<std::size_t> cells_per_axis(const SweepLayout& layout) {
  constexpr double most_cells = 40'000;
  std::vector<std::size_t> cells;
  for (const Axis& axis : layout.axes) cells.push_back(std::min<std::size_t>(axis.size(), 4000));
  while (std::accumulate(cells.begin(), cells.end(), 1.0, std::multiplies<>()) > most_cells) {
    std::size_t& longest = *std::max_element(cells.begin(), cells.end());
    longest = (3 * longest) / 4;
  }
  return cells;
}

Json json_of(const Axis& axis, std::size_t cells) {
  Json json{{"name", axis.name}, {"size", axis.size()}, {"plain", axis.is_plain()}, {"coordinates", Json::array()}};
  for (const Coordinate& coordinate : axis.coordinates) {
    Json values = Json::array();
    for (const std::size_t place : thinned(axis.size(), cells))
      values.push_back(coordinate.is_text() ? Json(coordinate.texts[place]) : Json(coordinate.numbers[place]));
    json["coordinates"].push_back({{"path", coordinate.path}, {"unit", coordinate.unit}, {"values", values}});
  }
  return json;
}

/// The cell that shows a case. On an axis of samples, neighbours have nothing in common, so only the cell's own case
/// counts.
std::optional<std::size_t> cell_of(std::size_t index, const SweepLayout& layout,
                                   const std::vector<std::size_t>& cells) {
  std::size_t cell = 0;
  const std::vector<std::size_t> place = layout.place_of(index);
  for (std::size_t axis = 0; axis < place.size(); ++axis) {
    const std::size_t last = std::max<std::size_t>(layout.axes[axis].size() - 1, 1);
    const std::size_t nearest = (place[axis] * (cells[axis] - 1) + last / 2) / last;
    const std::size_t next = (place[axis] * (cells[axis] - 1) + last - 1) / last;
    if (!layout.axes[axis].is_plain() && next * last / std::max<std::size_t>(cells[axis] - 1, 1) != place[axis])
      return std::nullopt;
    cell = cell * cells[axis] + (layout.axes[axis].is_plain() ? nearest : next);
  }
  return cell;
}

/// A cell shows the worst of its cases.
void add_cells(const SweepFileReader& reader, const std::vector<std::size_t>& cells, Json& data) {
  const SweepLayout& layout = reader.layout();
  constexpr std::size_t most_figures = 12;
  const std::size_t count = std::accumulate(cells.begin(), cells.end(), std::size_t{1}, std::multiplies<>());
  std::vector<double> margins(count, not_a_number);
  std::vector<double> required(count, not_a_number);
  std::vector<double> holds(count, not_a_number);
  std::vector<std::vector<double>> figures(std::min(layout.figures.size(), most_figures), margins);
  reader.for_each_block([&](const CaseBlock& block) {
    for (std::size_t i = 0; i < block.messages.size(); ++i) {
      const double* values = &block.values[i * layout.width()];
      const std::optional<std::size_t> cell = cell_of(block.first + i, layout, cells);
      if (!cell || values[column::status] != static_cast<double>(CaseStatus::done)) continue;
      margins[*cell] = std::fmin(margins[*cell], values[column::min_margin]);
      holds[*cell] = std::fmin(holds[*cell], values[column::holds]);
      if (layout.is_margin_job())
        required[*cell] =
            std::fmax(required[*cell], values[layout.recommends ? column::recommended : column::required]);
      // A figure has no worst side, so a cell shows its first case.
      for (std::size_t k = 0; k < figures.size(); ++k) {
        if (std::isnan(figures[k][*cell])) figures[k][*cell] = values[layout.first_figure() + k];
      }
    }
  });
  for (std::size_t cell = 0; cell < count; ++cell) {
    data["margin"].push_back(rounded(margins[cell]));
    data["holds"].push_back(std::isnan(holds[cell]) ? Json() : Json(static_cast<int>(holds[cell])));
    if (layout.is_margin_job()) data["required"].push_back(rounded(required[cell]));
  }
  data["figures"] = Json::array();
  for (std::size_t k = 0; k < figures.size(); ++k) {
    const hdf5::Variable& variable = layout.figures[k];
    Json values = Json::array();
    for (const double value : figures[k]) values.push_back(rounded(value, 100));
    data["figures"].push_back({{"title", variable.description}, {"unit", variable.unit}, {"values", values}});
  }
  data["thinned"] = count < layout.cases();
}

}  // namespace

std::string sweep_page(const std::filesystem::path& sweep_file) {
  const SweepFileReader reader(sweep_file);
  const SweepLayout& layout = reader.layout();
  const std::vector<std::size_t> cells = cells_per_axis(layout);
  Json data{{"margin_path", layout.margin_path},
            {"recommends", layout.recommends},
            {"margin_unit", layout.margin_unit},
            {"axes", Json::array()}};
  for (std::size_t axis = 0; axis < cells.size(); ++axis)
    data["axes"].push_back(json_of(layout.axes[axis], cells[axis]));
  add_cells(reader, cells, data);
  Subject subject = Subject::stored(layout.scenario);
  subject.inputs = layout.study + "\n# The scenario, as its first valid case has it:\n" + layout.scenario;
  return page("sweep", reader.summary(), subject, std::move(data));
}

}  // namespace thermocline::report
