#include "engine/questions/sweep/layout.hpp"

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <utility>

#include "engine/base/errors.hpp"
#include "engine/base/strings.hpp"
#include "models/units.hpp"

namespace thermocline {
namespace {

void put_number(std::string& bytes, std::uint64_t number) {
  bytes.append(reinterpret_cast<const char*>(&number), sizeof number);
}

std::string_view take_bytes(std::string_view& bytes, std::size_t count) {
  if (count > bytes.size()) throw Error("a block of results is cut short");
  return std::exchange(bytes, bytes.substr(count)).substr(0, count);
}

std::size_t take_number(std::string_view& bytes) {
  std::uint64_t number = 0;
  std::memcpy(&number, take_bytes(bytes, sizeof number).data(), sizeof number);
  return number;
}

}  // namespace

std::string Coordinate::label(std::size_t index) const {
  return is_text() ? texts[index] : number_text(numbers[index], 15) + (unit.empty() ? "" : " " + unit);
}

std::size_t SweepLayout::cases() const {
  std::size_t count = 1;
  for (const Axis& axis : axes) count *= axis.size();
  return count;
}

std::vector<hdf5::Variable> SweepLayout::columns() const {
  using hdf5::Type;
  std::vector<hdf5::Variable> all{
      {"status", "1", "0 done, 1 bad input, 2 solver failure, 3 left to another shard", Type::integer},
      {"holds", "1", "whether the supply meets the requirement; false unless the status is 0", Type::flag},
      {"min_margin_K", "K", "least margin of the supply over the setpoint"},
      {"min_supply_C", "degC", "lowest supply temperature while a tap is open"},
      {"first_failure_s", "s", "when the supply first fails"},
      {"time_below_s", "s", "how long it fails"},
      {"volume_below_l", "l", "volume drawn while it fails"},
      {"volume_l", "l", "volume of all tanks"},
      {"input_kWh", "kWh", "electricity, fuel and bought heat of all heaters"},
      {"starts", "1", "starts of all heaters"}};
  for (const auto& [entry, unused] : ledger_entries)
    all.push_back({std::string(entry) + "_kWh", "kWh", "energy ledger: " + std::string(entry)});
  all.insert(all.end(),
             {{"audited", "1", "whether the case was run again on CVODE", Type::flag},
              {"audit_holds", "1", "holds, by CVODE", Type::flag},
              {"audit_min_margin_K", "K", "min_margin_K, by CVODE"},
              {"audit_supplied_kWh", "kWh", "supplied_kWh, by CVODE"},
              {"required", margin_unit, "the smallest " + margin_path + " that holds; NaN if none does"},
              {"margin_percent", "%", "by how much the given value exceeds the required one"},
              {"monotonic", "1", "false if a smaller value was seen to hold below one that fails", Type::flag},
              {"audit_required", margin_unit, "required, as CVODE confirms it"},
              {"recommended", margin_unit, "the " + margin_path + " to build; NaN if none lasts"},
              {"recommended_low", margin_unit, "lower end of its range"},
              {"recommended_high", margin_unit, "upper end of its range"},
              {"recommended_margin_percent", "%", "by how much the given value exceeds the recommended one"}});
  all.resize(first_figure());
  all.insert(all.end(), figures.begin(), figures.end());
  return all;
}

std::size_t SweepLayout::verdict_column() const {
  for (std::size_t i = 0; i < figures.size(); ++i) {
    if (figures[i].name == "enough") return first_figure() + i;
  }
  return column::holds;
}

std::vector<std::size_t> SweepLayout::place_of(std::size_t index) const {
  std::vector<std::size_t> place(axes.size());
  for (std::size_t axis = axes.size(); axis-- > 0; index /= axes[axis].size()) place[axis] = index % axes[axis].size();
  return place;
}

std::string SweepLayout::describe(std::size_t index) const {
  const std::vector<std::size_t> place = place_of(index);
  std::vector<std::string> parts;
  for (std::size_t axis = 0; axis < axes.size(); ++axis) {
    for (const Coordinate& coordinate : axes[axis].coordinates)
      parts.push_back(coordinate.path + "=" + coordinate.label(place[axis]));
  }
  return join(parts);
}

CaseBlock CaseBlock::blank(CaseRange range, std::size_t width) {
  CaseBlock block{range.first, std::vector<double>(range.count * width, not_a_number),
                  std::vector<std::string>(range.count)};
  for (std::size_t i = 0; i < range.count; ++i)
    block.values[i * width + column::status] = static_cast<double>(CaseStatus::not_run);
  return block;
}

void CaseBlock::take_from(const CaseBlock& other) {
  const std::size_t width = values.size() / messages.size();
  for (std::size_t i = std::max(first, other.first); i < std::min(range().end(), other.range().end()); ++i) {
    std::copy_n(&other.values[(i - other.first) * width], width, &values[(i - first) * width]);
    messages[i - first] = other.messages[i - other.first];
  }
}

std::string CaseBlock::to_bytes() const {
  std::string bytes;
  for (const std::size_t number : {first, messages.size(), values.size()}) put_number(bytes, number);
  bytes.append(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(double));
  for (const std::string& message : messages) {
    put_number(bytes, message.size());
    bytes += message;
  }
  return bytes;
}

CaseBlock CaseBlock::from_bytes(std::string_view bytes) {
  CaseBlock block;
  block.first = take_number(bytes);
  const std::size_t count = take_number(bytes);
  const std::string_view numbers = take_bytes(bytes, take_number(bytes) * sizeof(double));
  block.values.resize(numbers.size() / sizeof(double));
  std::copy(numbers.begin(), numbers.end(), reinterpret_cast<char*>(block.values.data()));
  while (block.messages.size() < count) block.messages.emplace_back(take_bytes(bytes, take_number(bytes)));
  return block;
}

std::vector<CaseRange> Shard::ranges(std::size_t cases) const {
  if (count == 1) return {{0, cases}};
  const std::size_t run = std::max<std::size_t>(1, cases / (count * 61));
  std::vector<CaseRange> result;
  for (std::size_t first = index * run; first < cases; first += count * run)
    result.push_back({first, std::min(run, cases - first)});
  return result;
}

}  // namespace thermocline
