#include "engine/output/sweep_file.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/errors.hpp"
#include "engine/hdf5/result_file.hpp"
#include "engine/output/json.hpp"
#include "engine/output/json_value.hpp"

namespace thermocline {
namespace {

using hdf5::Type;

/// Where one dataset's values stand within each case's.
struct Strip {
  hdf5::Variable variable;
  std::size_t offset;
  std::size_t length;
  bool has_time;

  [[nodiscard]] hdf5::Slab within(hdf5::Slab slab) const {
    if (has_time) {
      slab.start.push_back(0);
      slab.count.push_back(length);
    }
    return slab;
  }
};

std::vector<Strip> strips_of(const SweepLayout& layout) {
  std::vector<Strip> strips;
  for (const hdf5::Variable& variable : layout.columns()) strips.push_back({variable, strips.size(), 1, false});
  for (const hdf5::Variable& trace : layout.traces)
    strips.push_back({trace, strips.back().offset + strips.back().length, layout.times.size(), true});
  return strips;
}

/// What cannot be told from the datasets themselves.
std::string structure_of(const SweepLayout& layout) {
  Json json{{"axes", Json::array()},
            {"margin", layout.margin_path},
            {"traces", Json::array()},
            {"reliability", layout.reliability}};
  for (const Axis& axis : layout.axes) {
    Json paths = Json::array();
    for (const Coordinate& coordinate : axis.coordinates) paths.push_back(coordinate.path);
    json["axes"].push_back({{"name", axis.name}, {"paths", paths}});
  }
  for (const hdf5::Variable& trace : layout.traces) json["traces"].push_back(trace.name);
  return json_text(json, -1);
}

Coordinate read_coordinate(const hdf5::File& file, const std::string& path) {
  Coordinate coordinate{path, file.text_attribute("units", path).value_or(""), {}, {}};
  if (coordinate.unit == "1") coordinate.unit.clear();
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
  layout.reliability = json.at("reliability");
  for (const std::string name : json.at("traces")) {
    layout.traces.push_back(
        {name, file.text_attribute("units", name).value_or(""), file.text_attribute("long_name", name).value_or("")});
  }
}

}  // namespace

Slabs::Slabs(const SweepLayout& layout) : layout_(&layout), chunk_(layout.axes.size(), 1) {
  constexpr std::size_t most_values = 1U << 19U;
  std::size_t room = most_values / layout.width();
  for (std::size_t axis = chunk_.size(); axis-- > 0 && room > 1; room /= layout.axes[axis].size()) {
    chunk_[axis] = std::min(room, layout.axes[axis].size());
  }
}

hdf5::Slab Slabs::slab_at(std::size_t first) const {
  hdf5::Slab slab{layout_->place_of(first), chunk_};
  for (std::size_t axis = 0; axis < chunk_.size(); ++axis)
    slab.count[axis] = std::min(chunk_[axis], layout_->axes[axis].size() - slab.start[axis]);
  return slab;
}

CaseRange Slabs::range_at(std::size_t first) const {
  const hdf5::Index count = slab_at(first).count;
  return {first, std::accumulate(count.begin(), count.end(), std::size_t{1}, std::multiplies<>())};
}

SweepFileWriter::SweepFileWriter(const std::filesystem::path& destination, const SweepLayout& layout, Shard shard)
    : layout_(&layout),
      slabs_(layout),
      staged_(destination),
      file_(hdf5::File::create(staged_.path(), destination.string())) {
  stamp_result_file(file_, ResultKind::sweep, layout.name, layout.scenario);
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
  for (const Strip& strip : strips_of(layout)) add_result(strip.variable, layout.axes, slabs_.chunk(), strip.has_time);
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
    const hdf5::Variable variable{coordinate.path, coordinate.unit.empty() ? "1" : coordinate.unit, coordinate.path,
                                  type};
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
  for (const Strip& strip : strips_of(*layout_)) {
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

SweepFileReader::SweepFileReader(const std::filesystem::path& path) : file_(open_result_file(path, ResultKind::sweep)) {
  layout_.name = required_attribute(file_, "name");
  layout_.study = required_attribute(file_, "study");
  layout_.scenario = required_attribute(file_, "scenario");
  if (layout_.scenario.ends_with('\n')) layout_.scenario.pop_back();
  layout_.fingerprint = required_attribute(file_, "fingerprint");
  layout_.solver = required_attribute(file_, "solver") == "fast" ? Solver::fast : Solver::cvode;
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
    for (const Strip& strip : strips_of(layout_)) {
      const std::vector<double> values = file_.read(strip.variable.name, strip.within(slab));
      for (std::size_t i = 0; i < block.messages.size(); ++i)
        std::copy_n(&values[i * strip.length], strip.length, &block.values[i * width + strip.offset]);
    }
    block.messages = file_.read_texts("message", slab);
    visit(block);
  }
}

}  // namespace thermocline
