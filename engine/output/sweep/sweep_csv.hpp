#pragma once

#include <span>
#include <string>

#include "engine/output/csv.hpp"
#include "engine/questions/sweep/layout.hpp"

namespace thermocline {

void write_csv_header(CsvWriter& csv, const SweepLayout& layout);
/// Of the case at `index`.
void write_csv_row(CsvWriter& csv, const SweepLayout& layout, std::size_t index, std::span<const double> values,
                   const std::string& message);

}  // namespace thermocline
