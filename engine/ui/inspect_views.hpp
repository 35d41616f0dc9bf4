// The views that explain a panel, a file each: the Probe, Chips, Pins and Limits tabs.
#pragma once

#include "engine/ui/layout.hpp"
#include "engine/ui/plot.hpp"
#include "engine/ui/state.hpp"

namespace panelscope::ui {

void probe_view(State& state);
void scope_view(State& state);
/// The probe's mark on the glass.
void probe_mark(State& state, const Layout& layout);
/// The probe's place, with buttons that move it.
void probe_place(State& state);

void chips_view(State& state);
void chip_dock(State& state);
/// The chips around the glass.
void cascade_view(State& state, const Layout& layout);

void pins_view(State& state);
void logic_view(State& state);

void limits_view(State& state);

/// What a family's inspector looks at.
struct ChipOnBench {
  const Panel& panel;
  const GlassModel& model;
  const PlacedChip& chip;
  const LatchedLine& line;
  Subpixel probe;
};

/// `page` adds to the sidebar and `dock` fills the area under the glass.
struct Inspector {
  void (*page)(const ChipOnBench& bench);
  void (*dock)(const ChipOnBench& bench, Area area);
};
Inspector digital_inspector();
Inspector analog_inspector();
Inspector segment_inspector();
Inspector row_inspector();

// Pieces that several of these views use.

/// A line with a name and a value.
void fact(std::string_view name, const std::string& value, ImU32 color = ink::kText);
/// The first row is the heading. Row `lit`, unless it is 0, is the one that holds now.
void truth_table(std::initializer_list<std::vector<std::string_view>> rows, int lit);
/// A column driver's latches as bars up to `most`, over a table of those around the probe. `scale` turns a
/// sample into the unit that `title` names.
void latch_chart(const ChipOnBench& bench, Area area, const std::string& title, double most,
                 double scale = 1);
/// Volts by code with the taps marked, for a DAC or a video stage.
void ladder_chart(const ChipOnBench& bench, Area area, const std::string& title, const std::string& x_unit);
/// V0 to V5, with the levels that are in use lit.
void bias_chart(const ChipOnBench& bench, Area area);

constexpr ImU32 polarity_ink(bool positive) { return positive ? ink::kPositive : ink::kNegative; }
constexpr std::string_view kNoFrameYet = "Step or run to see the panel with these settings.";

}  // namespace panelscope::ui
