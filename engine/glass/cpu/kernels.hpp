// The CPU back end's loops, for each instruction set. Each call does one piece of a frame, and writes nothing
// that another piece of the same step touches. So the result does not depend on how threads share the pieces
// out.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "engine/glass/cpu/image_plan.hpp"

namespace panelscope::cpu {

struct Kernels {
  /// As PANELSCOPE_SIMD names it.
  std::string_view instruction_set;
  void (*sum_band)(GlassMemory& memory, int band);
  void (*sum_active_columns)(GlassMemory& memory, int tile);
  void (*sum_passive_columns)(GlassMemory& memory, int tile);
  /// These three go from the states `earlier` to `now`.
  void (*advance_regular)(const GlassMemory& memory, int strip);
  void (*advance_general)(const GlassMemory& memory, std::span<const int> rows, int oldest_line);
  void (*advance_passive)(const GlassMemory& memory, int strip);
  /// `map` is from `map_colors`, if the view is a map.
  void (*paint_rows)(const GlassMemory& memory, const ImagePlan& plan, const glm::vec4* map, RowRun rows,
                     std::byte* image);
};

/// Those that this processor can run, the fastest first.
std::vector<const Kernels*> usable_kernels();

}  // namespace panelscope::cpu
