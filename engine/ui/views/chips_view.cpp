// The inspector of one chip: what every chip shows, and its family's ChipPage.
#include <fmt/format.h>

#include "chips/pin_names.hpp"
#include "engine/ui/views/chip_charts.hpp"
#include "engine/ui/views/inspect_views.hpp"
#include "engine/ui/widgets/widgets.hpp"

namespace panelscope::ui {
namespace {

const PlacedChip& picked_chip(Inspection& inspection) {
  const ChipMap& map = inspection.chips();
  return inspection.on_row_driver ? map.row_driver(inspection.probe())
                                  : map.column_driver(inspection.probe());
}

std::optional<ChipOnBench> bench_of(Inspection& inspection, bool paused) {
  const std::optional<LatchedLine>& line = inspection.latches(!paused);
  if (!line) return std::nullopt;
  const Panel& panel = inspection.panel();
  const PlacedChip& chip = picked_chip(inspection);
  const bool on_rows = inspection.on_row_driver;
  const ChipState state{*chip.part, chip.straps, line->period,
                        !on_rows && inspection.model().outputs.positive(line->period, chip.first)};
  return ChipOnBench{
      panel,
      inspection.model(),
      chip,
      *line,
      inspection.probe(),
      on_rows ? kind_of(panel).row_page(panel, state) : kind_of(panel).column_page(panel, state)};
}

void family_facts(const ChipOnBench& bench) {
  if (!bench.chip.part->drives_columns() && !has_controller(bench.panel))
    fact("Mode", fmt::format("scans {}, {}", bench.chip.forward ? "down" : "up",
                             bench.panel.gate.precharge ? "two pulses" : "one pulse"));
  for (const auto& [name, value] : bench.page.facts) fact(name, value);
  truth_table(bench.page);
}

void wiring_facts(const PlacedChip& chip) {
  const chips::Part& part = *chip.part;
  fact("Part", fmt::format("{} #{}{}", part.name, chip.number, chip.half == 1 ? ", lower half" : ""));
  fact("Model",
       !part.inferred                             ? "from its datasheet"
       : part.family == chips::Family::controller ? "its ladder is assumed"
                                                  : "inferred from an outline",
       part.inferred ? ink::kWarning : ink::kText);
  if (chip.starved) fact("Fault", "no start pulse reaches it", ink::kError);
  if (chip.cut_after) fact("Fault", fmt::format("its link to #{} is broken", chip.number + 1), ink::kError);
  fact("Outputs", fmt::format("{} to {}", chip.pin_of(chip.first), chip.pin_of(chip.first + chip.count - 1)));
  hint(fmt::format("{} of its {} outputs are on the glass", chip.count, part.outputs));
  if (!part.drives_columns() || part.family == chips::Family::controller) return;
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
  if (limits.drive_v.max > 0)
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

void chips_view(Inspection& inspection, bool paused) {
  probe_place(inspection);
  row_label("Driver");
  const ModuleTraits& traits = traits_of(inspection.panel());
  const float width = (ImGui::GetContentRegionAvail().x - ImGui::GetStyle().ItemSpacing.x) / 2;
  if (lit_button(std::string(traits.column_driver), !inspection.on_row_driver, width))
    inspection.on_row_driver = false;
  ImGui::SameLine();
  if (lit_button(std::string(traits.row_driver), inspection.on_row_driver, width))
    inspection.on_row_driver = true;

  const PlacedChip& chip = picked_chip(inspection);
  wiring_facts(chip);
  if (const auto bench = bench_of(inspection, paused)) family_facts(*bench);
  limit_facts(chip.part->limits, inspection.panel().source.logic_v);
}

void chip_dock(Inspection& inspection, bool paused) {
  const std::optional<ChipOnBench> bench = bench_of(inspection, paused);
  if (!bench) return text(ink::kDim, kNoFrameYet);
  const Area area = Area::remaining();
  (bench->page.latches ? latch_chart : frame_pulse_chart)(*bench, area.across(0, 0.58F));
  (bench->page.ladder ? ladder_chart
   : bench->page.bias ? bias_chart
                      : near_pulse_chart)(*bench, area.across(0.59F, 1));
}

}  // namespace panelscope::ui
