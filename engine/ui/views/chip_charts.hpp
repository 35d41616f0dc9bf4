// The charts that a family's ChipPage can ask for.
#pragma once

#include "engine/ui/model/inspection/inspection.hpp"
#include "engine/ui/widgets/plot.hpp"

namespace panelscope::ui {

/// The chip that is inspected, with the line that it holds and what its family shows of it.
struct ChipOnBench {
  const Panel& panel;
  const GlassModel& model;
  const PlacedChip& chip;
  const LatchedLine& line;
  Subpixel probe;
  ChipPage page;
};

void truth_table(const ChipPage& page);
/// A column driver's latches as bars, over a table of those around the probe.
void latch_chart(const ChipOnBench& bench, Area area);
/// A row driver's pulses through a frame, and around the probe's row.
void frame_pulse_chart(const ChipOnBench& bench, Area area);
void near_pulse_chart(const ChipOnBench& bench, Area area);
/// Volts by code with the taps marked, for a DAC or a video stage.
void ladder_chart(const ChipOnBench& bench, Area area);
/// V0 to V5, with the levels that are in use lit.
void bias_chart(const ChipOnBench& bench, Area area);

}  // namespace panelscope::ui
