// What every chip's inspector shows; the rest is its family's.
#include <fmt/format.h>

#include "chips/pin_names.hpp"
#include "engine/ui/inspect_views.hpp"
#include "engine/ui/widgets.hpp"

namespace panelscope::ui {
namespace {

Inspector inspector_of(chips::Family family) {
  switch (family) {
    case chips::Family::digital_source: return digital_inspector();
    case chips::Family::analog_source: return analog_inspector();
    case chips::Family::segment: return segment_inspector();
    case chips::Family::gate:
    case chips::Family::common: break;
  }
  return row_inspector();
}

const PlacedChip& picked_chip(Inspection& inspection) {
  const ChipMap& map = inspection.chips();
  return inspection.on_row_driver ? map.row_driver(inspection.probe())
                                  : map.column_driver(inspection.probe());
}

std::optional<ChipOnBench> bench_of(State& state) {
  const std::optional<LatchedLine>& line = state.inspection.latches(!state.pacer.paused());
  if (!line) return std::nullopt;
  return ChipOnBench{state.panel(), *state.simulator.model(), picked_chip(state.inspection), *line,
                     state.inspection.probe()};
}

void wiring_facts(const PlacedChip& chip) {
  const chips::Part& part = *chip.part;
  fact("Part", fmt::format("{} #{}{}", part.name, chip.number, chip.half == 1 ? ", lower half" : ""));
  fact("Model", part.inferred ? "inferred from an outline" : "from its datasheet",
       part.inferred ? ink::kWarning : ink::kText);
  if (chip.starved) fact("Fault", "no start pulse reaches it", ink::kError);
  if (chip.cut_after) fact("Fault", fmt::format("its link to #{} is broken", chip.number + 1), ink::kError);
  fact("Outputs", fmt::format("{} to {}", chip.pin_of(chip.first), chip.pin_of(chip.first + chip.count - 1)));
  hint(fmt::format("{} of its {} outputs are on the glass", chip.count, part.outputs));
  if (!part.drives_columns()) return;
  std::vector<std::string> straps;
  straps.reserve(part.straps.size());
  for (const auto& [pin, level] : part.straps)
    straps.push_back(
        fmt::format("{}={}", chips::sheet_pin_name(part, pin), part.strap(chip.straps, pin) ? 'H' : 'L'));
  fact("Straps", fmt::format("{}", fmt::join(straps, "  ")));
  fact("Mode", fmt::format("{} outputs, {} a clock, shifts {}", part.active_outputs(chip.straps),
                           part.mode(chip.straps).outputs_per_clock, chip.forward ? "right" : "left"));
}

void limit_facts(const chips::Limits& limits, Volts logic_v) {
  heading("Limits");
  fact("Logic", fmt::format("{:g} to {:g} V", limits.logic_v.min, limits.logic_v.max));
  fact("Drive", fmt::format("{:g} to {:g} V", limits.drive_v.min, limits.drive_v.max));
  if (!limits.grades.empty())
    fact("Clock",
         fmt::format("{} at {:g} V", with_prefix(limits.grades[limits.grade_at(logic_v)].max_clock_hz, "Hz"),
                     logic_v));
  if (limits.load_pf) fact("Load", fmt::format("{:g} pF", *limits.load_pf));
  if (limits.temperature_c)
    fact("Ambient", fmt::format("{:g} to {:g} C", limits.temperature_c->min, limits.temperature_c->max));
}

}  // namespace

void chips_view(State& state) {
  Inspection& inspection = state.inspection;
  probe_place(state);
  row_label("Driver");
  const bool stn = state.panel().passive();
  const float width = (ImGui::GetContentRegionAvail().x - ImGui::GetStyle().ItemSpacing.x) / 2;
  if (lit_button(stn ? "segment" : "source", !inspection.on_row_driver, width))
    inspection.on_row_driver = false;
  ImGui::SameLine();
  if (lit_button(stn ? "common" : "gate", inspection.on_row_driver, width)) inspection.on_row_driver = true;

  const PlacedChip& chip = picked_chip(inspection);
  wiring_facts(chip);
  if (const auto bench = bench_of(state)) inspector_of(chip.part->family).page(*bench);
  limit_facts(chip.part->limits, state.panel().source.logic_v);
}

void chip_dock(State& state) {
  const std::optional<ChipOnBench> bench = bench_of(state);
  if (!bench) return text(ink::kDim, kNoFrameYet);
  inspector_of(bench->chip.part->family).dock(*bench, Area::remaining());
}

}  // namespace panelscope::ui
