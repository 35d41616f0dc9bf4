// The two readers. Each takes a file's lines.
#pragma once

#include "engine/readings/readings.hpp"
#include "engine/readings/text_table.hpp"

namespace panelscope::readings {

using Lines = std::span<const std::string_view>;

/// Throws Error for a level outside 0 to 255.
void check_levels(const Readings& readings);

bool is_cgats(Lines lines);
Readings read_cgats(Lines lines, const std::string& file);
Readings read_csv(Lines lines, const std::string& file);

}  // namespace panelscope::readings
