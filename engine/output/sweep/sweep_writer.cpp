#include "engine/output/sweep/sweep_writer.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/base/strings.hpp"
#include "engine/output/hdf5/result_file.hpp"
#include "engine/output/json.hpp"
#include "engine/output/json_value.hpp"

namespace thermocline {
namespace {

using hdf5::Type;

/// What cannot be told from the datasets themselves.
std::string structure_of(const SweepLayout& layout) {
  Json json{{"axes", Json::array()},
            {"margin", layout.margin_path},
            {"traces", Json::array()},
            {"reliability", layout.reliability}};
  for (const hdf5::Variable& figure : layout.figures) json["figures"].push_back(figure.name);
  if (layout.recommends) json["recommends"] = true;
  json["demand"] = layout.demand;
  for (const Axis& axis : layout.axes) {
    Json paths = Json::array();
    for (const Coordinate& coordinate : axis.coordinates) paths.push_back(coordinate.path);
    json["axes"].push_back({{"name", axis.name}, {"paths", paths}});
  }
  for (const hdf5::Variable& trace : layout.traces) json["traces"].push_back(trace.name);
  return json_text(json, -1);
}

}  // namespace

SweepFileWriter::SweepFileWriter(const std::filesystem::path& destination, const SweepLayout& layout, Shard shard)
    : layout_(&layout),
      slabs_(layout),
      staged_(destination),
      file_(hdf5::File::create(staged_.path(), destination.string())) {
  stamp_result_file(file_, ResultKind::sweep, layout.name, layout.scenario, 1, layout.program_version);
  file_.set_attribute("study", layout.study);
  file_.set_attribute("job", layout.is_margin_job() ? "margin" : "run");
  file_.set_attribute("solver", std::string(name_of(layout.solver)));
  file_.set_attribute("fingerprint", layout.fingerprint);
  file_.set_attribute("structure", structure_of(layout));
  file_.set_attribute("shard_index", static_cast<std::int64_t>(shard.index));
  file_.set_attribute("shard_count", static_cast<std::int64_t>(shard.count));
  for (const Axis& axis : layout.axes) add_axis(axis);
  if (!layout.traces.empty()) {
    file_.add_axis({"time", "s", "time since the start"}, layout.times.size());
    file_.write("time", file_.whole("time"), layout.times);
  }
  for (const CaseStrip& strip : strips_of(layout))
    add_result(strip.variable, layout.axes, slabs_.chunk(), strip.has_time);
  add_result({"message", "1", "why the case failed, or why no value holds", Type::text}, layout.axes, slabs_.chunk());
}

void SweepFileWriter::add_axis(const Axis& axis) {
  if (!axis.is_plain()) {
    std::vector<double> numbers(axis.size());
    std::iota(numbers.begin(), numbers.end(), 0);
    file_.add_axis({axis.name, "1", "number of the point", Type::integer}, axis.size());
    file_.write(axis.name, file_.whole(axis.name), numbers);
  }
  for (const Coordinate& coordinate : axis.coordinates) {
    const bool is_whole =
        coordinate.unit.empty() && std::all_of(coordinate.numbers.begin(), coordinate.numbers.end(), [](double value) {
          return value == std::floor(value) && std::abs(value) < 9e15;
        });
    const Type type = coordinate.is_text() ? Type::text : (is_whole ? Type::integer : Type::real);
    const hdf5::Variable variable{
        coordinate.path, coordinate.unit.empty() ? "1" : replaced(coordinate.unit, "°", "deg"), coordinate.path, type};
    if (axis.is_plain()) {
      file_.add_axis(variable, axis.size());
    } else {
      file_.add_dataset(variable, {axis.name}, {std::min<std::size_t>(axis.size(), 4096)});
    }
    if (coordinate.is_text()) {
      file_.write(coordinate.path, file_.whole(coordinate.path), coordinate.texts);
    } else {
      file_.write(coordinate.path, file_.whole(coordinate.path), coordinate.numbers);
    }
  }
}

void SweepFileWriter::add_result(const hdf5::Variable& variable, const std::vector<Axis>& axes, hdf5::Index chunk,
                                 bool has_time) {
  std::vector<std::string> names;
  std::string coordinates;
  for (const Axis& axis : axes) {
    names.push_back(axis.name);
    for (const Coordinate& coordinate : axis.coordinates) {
      if (!axis.is_plain() && coordinate.path.find(' ') == std::string::npos)
        coordinates += (coordinates.empty() ? "" : " ") + coordinate.path;
    }
  }
  if (has_time) {
    names.emplace_back("time");
    chunk.push_back(layout_->times.size());
  }
  file_.add_dataset(variable, names, chunk);
  if (!coordinates.empty()) file_.set_attribute("coordinates", coordinates, variable.name);
}

void SweepFileWriter::write(const CaseBlock& block) {
  const hdf5::Slab slab = slabs_.slab_at(block.first);
  const std::size_t width = layout_->width();
  std::vector<double> values;
  for (const CaseStrip& strip : strips_of(*layout_)) {
    values.clear();
    for (std::size_t at = strip.offset; at < block.values.size(); at += width)
      values.insert(values.end(), &block.values[at], &block.values[at] + strip.length);
    if (strip.variable.type == Type::flag)
      std::replace_if(
          values.begin(), values.end(), [](double value) { return std::isnan(value); }, 0);
    file_.write(strip.variable.name, strip.within(slab), values);
  }
  if (std::any_of(block.messages.begin(), block.messages.end(),
                  [](const std::string& message) { return !message.empty(); })) {
    file_.write("message", slab, block.messages);
  }
}

void SweepFileWriter::add_reduced(const hdf5::Variable& variable, const SweepLayout& groups,
                                  const std::vector<double>& values) {
  add_result(variable, groups.axes, Slabs(groups).chunk());
  file_.write(variable.name, file_.whole(variable.name), values);
}

void SweepFileWriter::finish(const SweepSummary& summary) {
  if (const auto& reliability = summary.reliability) {
    const auto add = [&](const std::string& suffix, const std::string& description, double Estimate::*part) {
      std::vector<double> values;
      for (const Estimate& estimate : reliability->shortfall) values.push_back(estimate.*part);
      add_reduced({"shortfall_probability" + suffix, "1", description}, reliability->groups, values);
    };
    add("", "share of the seeds for which the supply fails", &Estimate::value);
    add("_low", "lower end of its 95 % interval", &Estimate::low);
    add("_high", "upper end of its 95 % interval", &Estimate::high);
    if (!reliability->required.empty()) {
      add_reduced({"required_for_reliability", reliability->required_unit,
                   "the least that holds for the study's share of the seeds"},
                  reliability->required_groups, reliability->required);
    }
  }
  file_.set_attribute("summary", to_json(summary));
  file_.close();
  staged_.commit();
}

}  // namespace thermocline
