#include "engine/glass/model/glass_shape.hpp"

#include "engine/glass/model/passive_ions.hpp"
#include "engine/glass/model/tables.hpp"

namespace panelscope {

GlassShape::GlassShape(const GlassModel& model)
    : columns(model.panel.glass.columns),
      rows(model.panel.glass.rows),
      triads(model.triads()),
      halves(model.panel.halves()),
      bytes_a_line(layout_of(model.panel).line_bytes),
      lines(layout_of(model.panel).max_lines),
      pulses(layout_of(model.panel).max_pulses + 2 * rows),
      levels(level_count(model)),
      ions(model.tft ? 0 : divided_up(PassiveIons::count(model.panel), 4)),
      passive(!model.tft) {}

}  // namespace panelscope
