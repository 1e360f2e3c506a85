#include "engine/output/sweep/sweep_csv.hpp"

#include "models/units.hpp"

namespace thermocline {

void write_csv_header(CsvWriter& csv, const SweepLayout& layout) {
  for (const Axis& axis : layout.axes) {
    for (const Coordinate& coordinate : axis.coordinates) csv.cell(coordinate.path + unit_suffix(coordinate.unit));
  }
  std::vector<std::string> names;
  for (const hdf5::Variable& variable : layout.columns()) {
    const bool is_size =
        variable.name.ends_with("required") || (variable.name.starts_with("recommended") && variable.unit != "%");
    names.push_back(variable.name + (is_size ? unit_suffix(variable.unit) : ""));
  }
  names.insert(names.begin() + static_cast<std::ptrdiff_t>(layout.first_figure()), "message");
  for (const std::string& name : names) csv.cell(name);
  csv.end_row();
}

void write_csv_row(CsvWriter& csv, const SweepLayout& layout, std::size_t index, std::span<const double> values,
                   const std::string& message) {
  const std::vector<std::size_t> place = layout.place_of(index);
  for (std::size_t axis = 0; axis < place.size(); ++axis) {
    for (const Coordinate& coordinate : layout.axes[axis].coordinates) {
      coordinate.is_text() ? csv.cell(coordinate.texts[place[axis]]) : csv.cell(coordinate.numbers[place[axis]]);
    }
  }
  const bool is_done = values[column::status] == static_cast<double>(CaseStatus::done);
  for (std::size_t i = 0; i < layout.first_figure(); ++i) {
    // A flag that does not apply is false in HDF5, and empty here, wherever the values came from.
    const bool is_audit = i >= column::audited && i < column::required;
    csv.cell((i != column::status && !is_done) || (is_audit && !(values[column::audited] > 0)) ? not_a_number
                                                                                               : values[i]);
  }
  csv.cell(message);
  for (std::size_t i = layout.first_figure(); i < layout.column_count(); ++i) csv.cell(values[i]);
  csv.end_row();
}

}  // namespace thermocline
