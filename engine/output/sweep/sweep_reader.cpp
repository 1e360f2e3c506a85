#include "engine/output/sweep/sweep_reader.hpp"

#include <algorithm>

#include "engine/base/errors.hpp"
#include "engine/output/hdf5/result_file.hpp"
#include "engine/output/json_value.hpp"
#include "engine/output/sweep/sweep_slabs.hpp"

namespace thermocline {
namespace {

Coordinate read_coordinate(const hdf5::File& file, const std::string& path) {
  Coordinate coordinate{path, file.text_attribute("units", path).value_or(""), {}, {}};
  if (coordinate.unit == "1") coordinate.unit.clear();
  if (coordinate.unit.starts_with("deg")) coordinate.unit.replace(0, 3, "°");
  if (file.holds_text(path)) {
    coordinate.texts = file.read_texts(path, file.whole(path));
  } else {
    coordinate.numbers = file.read(path, file.whole(path));
  }
  return coordinate;
}

void read_structure(const hdf5::File& file, SweepLayout& layout) {
  const Json json = Json::parse(required_attribute(file, "structure"));
  for (const Json& entry : json.at("axes")) {
    Axis& axis = layout.axes.emplace_back(Axis{entry.at("name"), {}});
    for (const Json& path : entry.at("paths")) axis.coordinates.push_back(read_coordinate(file, path));
  }
  layout.margin_path = json.at("margin");
  layout.recommends = json.value("recommends", false);
  layout.reliability = json.at("reliability");
  layout.demand = json.value("demand", "");
  const auto variable = [&](const std::string& name) {
    return hdf5::Variable{name, file.text_attribute("units", name).value_or(""),
                          file.text_attribute("long_name", name).value_or("")};
  };
  for (const std::string name : json.at("traces")) layout.traces.push_back(variable(name));
  for (const std::string name : json.value("figures", Json::array())) layout.figures.push_back(variable(name));
}

}  // namespace

SweepFileReader::SweepFileReader(const std::filesystem::path& path) : file_(open_result_file(path, ResultKind::sweep)) {
  layout_.name = required_attribute(file_, "name");
  layout_.study = required_attribute(file_, "study");
  layout_.scenario = required_attribute(file_, "scenario");
  if (layout_.scenario.ends_with('\n')) layout_.scenario.pop_back();
  layout_.fingerprint = required_attribute(file_, "fingerprint");
  layout_.program_version = required_attribute(file_, "program_version");
  layout_.solver = solver_named(required_attribute(file_, "solver"));
  shard_ = {static_cast<std::size_t>(file_.number_attribute("shard_index").value_or(0)),
            static_cast<std::size_t>(file_.number_attribute("shard_count").value_or(1))};
  bool is_sound = shard_.index < shard_.count;
  try {
    read_structure(file_, layout_);
  } catch (const Json::exception&) {
    is_sound = false;
  }
  const auto is_empty = [](const Axis& axis) { return axis.coordinates.empty() || axis.size() == 0; };
  if (!is_sound || layout_.axes.empty() || std::any_of(layout_.axes.begin(), layout_.axes.end(), is_empty)) {
    throw InputError(file_.label(), 0, "the file's description of its axes is damaged",
                     "repeat the sweep that wrote it");
  }
  if (layout_.is_margin_job()) layout_.margin_unit = file_.text_attribute("units", "required").value_or("");
  if (!layout_.traces.empty()) layout_.times = values("time");
}

std::string SweepFileReader::summary() const { return required_attribute(file_, "summary"); }

std::vector<double> SweepFileReader::values(const std::string& name) const {
  return file_.read(name, file_.whole(name));
}

void SweepFileReader::for_each_block(const std::function<void(const CaseBlock&)>& visit) const {
  const Slabs slabs(layout_);
  const std::size_t width = layout_.width();
  for (std::size_t first = 0; first < layout_.cases(); first = slabs.range_at(first).end()) {
    CaseBlock block = CaseBlock::blank(slabs.range_at(first), width);
    const hdf5::Slab slab = slabs.slab_at(first);
    for (const CaseStrip& strip : strips_of(layout_)) {
      const std::vector<double> values = file_.read(strip.variable.name, strip.within(slab));
      for (std::size_t i = 0; i < block.messages.size(); ++i)
        std::copy_n(&values[i * strip.length], strip.length, &block.values[i * width + strip.offset]);
    }
    block.messages = file_.read_texts("message", slab);
    visit(block);
  }
}

}  // namespace thermocline
