#include <fmt/core.h>

#include <cmath>

#include "engine/ui/views/inspect_views.hpp"
#include "engine/ui/widgets/setting_widget.hpp"
#include "engine/ui/widgets/widgets.hpp"

namespace panelscope::ui {
namespace {

/// Less than this is within what the grey level and the place on the glass change.
constexpr Volts kBalancedV = 0.02;

std::string driver_and_pin(const PlacedChip& chip, int electrode) {
  return fmt::format("{} #{}, {}", chip.part->name, chip.number, chip.pin_of(electrode));
}

void written_facts(const Panel& panel, const ScopeFrame& frame, bool holds_charge, bool paused) {
  if (!frame.write) return fact("Written", "never: its row stays off", ink::kError);
  const ScopeFrame::Write& write = *frame.write;
  if (const std::string_view sample = traits_of(panel).sample; !sample.empty())
    fact(sample, std::to_string(write.output.sample));
  fact("Output",
       fmt::format("{:.3f} V, {}", write.output.volts, write.output.positive ? "positive" : "negative"),
       polarity_ink(write.output.positive));
  hint(paused ? "In the frame on show" : "In the write that the close-up shows");
  if (!holds_charge) return;
  fact("Charged", fmt::format("to within {:.0f} mV", 1000 * std::abs(write.shortfall_v)));
  hint("How far the pixel is from its column as the gate starts to fall");
  fact("Kickback", fmt::format("{:+.3f} V", write.kickback_v));
  hint("The falling gate pulls the pixel down through the TFT's capacitance, in both polarities alike");
}

void balance_facts(const ScopeReading& reading) {
  const bool balanced = std::abs(reading.dc_v) < kBalancedV;
  fact("Held", fmt::format("{:+.3f} V, {:+.3f} V", reading.positive_v, reading.negative_v));
  hint("The mean voltage across the crystal in each polarity");
  std::string_view verdict = reading.dc_v > 0 ? "Vcom too low" : "Vcom too high";
  if (reading.positive_v == 0 || reading.negative_v == 0) verdict = "one polarity only";
  fact("DC", fmt::format("{:+} mV, {}", std::lround(1000 * reading.dc_v), balanced ? "balanced" : verdict),
       balanced ? ink::kGood : ink::kWarning);
  hint(
      "For this subpixel. Vcom belongs midway between the two polarities; otherwise they differ in light, "
      "which is flicker. Kickback varies with grey level and place, so no Vcom suits all");
}

/// As the label of a fact.
std::string capitalised(std::string_view word) {
  return upper_case(word.substr(0, 1)) + std::string(word.substr(1));
}

}  // namespace

void probe_place(Inspection& inspection) {
  const Subpixel at = inspection.probe();
  row_label("Dot, row");
  std::array place{at.dot, at.row};
  if (ImGui::DragInt2("##probe", place.data(), 0.25F)) inspection.set_probe({place[0], place[1]});
  hint(
      "The probe's column electrode and row, from 0. Click the glass, drag here, or use [ ] and Page Up, "
      "Page Down");
}

void probe_view(Inspection& inspection, PanelEditor& editor, bool paused) {
  const Panel& panel = inspection.panel();
  probe_place(inspection);
  knob_rows(editor, std::array{editor.knobs().level});
  const Subpixel at = inspection.probe();
  if (panel.color()) {
    constexpr std::array kColors{"red", "green", "blue"};
    fact("Pixel", fmt::format("{}, {}, {}", at.dot / 3, at.row,
                              kColors[inspection.model().panel.color_of(at.dot, at.row)]));
  }
  fact(capitalised(traits_of(panel).column_driver),
       driver_and_pin(inspection.chips().column_driver(at), at.dot));
  fact(capitalised(traits_of(panel).row_driver), driver_and_pin(inspection.chips().row_driver(at), at.row));

  if (const std::optional<Scope>& scope = inspection.scope()) {
    written_facts(panel, paused ? scope->latest() : scope->with_write(!inspection.negative_write),
                  scope->holds_charge(), paused);
    const ScopeReading reading = scope->reading();
    if (!scope->holds_charge()) {
      fact("Crystal", fmt::format("{:.3f} V rms", reading.rms_v));
    } else {
      balance_facts(reading);
    }
    fact("Light", fmt::format("{:.1f} %, ripple {:.1f} %", 100 * reading.mean_light,
                              100 * (reading.light.max - reading.light.min) / reading.mean_light));
    hint("The mean, of this subpixel's white; and from peak to peak, of that mean");
  }

  row_label("Close-up");
  const float width = (ImGui::GetContentRegionAvail().x - ImGui::GetStyle().ItemSpacing.x) / 2;
  if (lit_button("positive", !inspection.negative_write, width)) inspection.negative_write = false;
  ImGui::SameLine();
  if (lit_button("negative", inspection.negative_write, width)) inspection.negative_write = true;
}

void probe_mark(const Inspection& inspection, const Placement& placement) {
  const Subpixel at = inspection.probe();
  const Point from = placement.in_window(corner_of(inspection.panel(), at));
  Point to = placement.in_window(corner_of(inspection.panel(), {at.dot + 1, at.row}));
  to.y += 1 / placement.viewport.pitch_y;
  const Rect& glass = placement.target;
  const ImVec2 low = in_units(from);
  const ImVec2 high = in_units(to);
  const ImVec2 middle{std::floor((low.x + high.x) / 2), std::floor((low.y + high.y) / 2)};
  const float arm = ImGui::GetFontSize();

  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.PushClipRect(in_units({1.0 * glass.x, 1.0 * glass.y}),
                    in_units({1.0 * glass.right(), 1.0 * glass.bottom()}), true);
  // Black under amber shows on any picture, and the subpixel itself stays free.
  for (const auto& [color, width] : {std::pair{opaque(0), 3.0F}, std::pair{ink::kWarning, 1.0F}}) {
    list.AddRect({low.x - 3, low.y - 3}, {high.x + 3, high.y + 3}, color, 0, 0, width);
    list.AddLine({low.x - arm, middle.y}, {low.x - 3, middle.y}, color, width);
    list.AddLine({high.x + 2, middle.y}, {high.x + arm, middle.y}, color, width);
    list.AddLine({middle.x, low.y - arm}, {middle.x, low.y - 3}, color, width);
    list.AddLine({middle.x, high.y + 2}, {middle.x, high.y + arm}, color, width);
  }
  list.PopClipRect();
}

}  // namespace panelscope::ui
