#include <fmt/core.h>

#include <cmath>

#include "engine/analysis/tuners/tuning.hpp"
#include "engine/ui/views/views.hpp"
#include "engine/ui/widgets/plot.hpp"
#include "engine/ui/widgets/setting_widget.hpp"
#include "engine/ui/widgets/widgets.hpp"

namespace panelscope::ui {
namespace {

void gamma_plots(const PanelEditor& editor) {
  const GammaCurve& gamma = editor.gamma();
  const Area both = Area::item({ImGui::GetContentRegionAvail().x, 8.5F * ImGui::GetFontSize()});
  const Range codes{0, gamma.luminance.size() - 1.0};
  const Plot volts(both.across(0, 0.49F), {{"Volts"}, {"+", ink::kPositive}, {"-", ink::kNegative}}, codes,
                   {std::floor(std::min(std::ranges::min(gamma.negative_v), 0.0)),
                    std::ceil(editor.panel().source.supply_v)},
                   "code");
  volts.curve(gamma.positive_v, ink::kPositive);
  volts.curve(gamma.negative_v, ink::kNegative);
  volts.explain("The driver's output by code: positive polarity in red, negative in blue");
  const Plot light(both.across(0.51F, 1), {{"Luminance"}, {"target", ink::kGood}}, codes, {0, 1}, "code");
  light.curve(gamma.target, ink::kGood);
  light.curve(gamma.luminance, ink::kText);
  light.explain("By code, for a fully charged pixel at rest. The target curve is green");
}

/// In two columns: a dual ladder's polarities side by side, or a single one's two halves.
void reference_table(PanelEditor& editor) {
  Panel panel = editor.panel();
  const std::vector<Setting> settings = settings_of(panel);
  const chips::Ladder& ladder = *ladder_of(panel);
  const std::size_t taps = ladder.taps.size();
  const std::size_t rows = ladder.dual ? taps : (taps + 1) / 2;
  if (!ImGui::BeginTable("references", 2)) return;
  for (std::size_t cell = 0; cell < 2 * rows; ++cell) {
    const bool right = cell % 2 == 1;
    const std::size_t tap = cell / 2 + (right && !ladder.dual ? rows : 0);
    if (tap >= taps) continue;
    const std::string pin =
        ladder.pin(ladder.taps[tap], right ? chips::Polarity::negative : chips::Polarity::positive);
    ImGui::TableNextColumn();
    row_label(pin, 3.3F);
    setting_widget(editor, *find_setting(settings, "source.references." + pin));
  }
  ImGui::EndTable();
}

/// The cell's curve, with the two rms voltages that ideal electrodes would give (Alt and Pleshko).
void bias_plot(const GlassModel& model) {
  const Panel& panel = model.panel;
  const QuickModel quick(model);
  const Volts on_v = multiplexed_rms_v(model.voltages->bias, panel.scanned_rows(), true);
  const Volts off_v = multiplexed_rms_v(model.voltages->bias, panel.scanned_rows(), false);
  const Range span{std::floor(std::min(off_v, panel.optics.white_v) * 4 - 1) / 4,
                   std::ceil(std::max(on_v, panel.optics.white_v) * 4 + 1) / 4};
  std::vector<double> curve(64);
  for (std::size_t i = 0; i < curve.size(); ++i)
    curve[i] = quick.luminance(std::lerp(span.min, span.max, i / (curve.size() - 1.0)));

  heading("Working point");
  const Plot plot(Area::item({ImGui::GetContentRegionAvail().x, 11 * ImGui::GetFontSize()}), {{"Luminance"}},
                  span, {0, std::ceil(std::ranges::max(curve) * 10 + 0.01) / 10}, "V rms");
  plot.curve(curve, ink::kText);
  plot.dot({off_v, quick.luminance(off_v)}, ink::kNegative);
  plot.dot({on_v, quick.luminance(on_v)}, ink::kPositive);
  plot.explain("Where a clear and a set bit lie on the cell's curve, with ideal electrodes");
  text(ink::kNegative, fmt::format("clear {:.3f} V", off_v));
  right_text(ink::kPositive, fmt::format("set {:.3f} V", on_v));
}

void trace_registers(const Playback& playback, Subject& subject) {
  wrapped_text(ink::kDim,
               "A trace sets the registers itself, and the Commands tab shows how. To see their curve and "
               "change them, take them to a picture.");
  if (!ImGui::Button("Try its registers on the test card", {share_of_line(1), 0})) return;
  subject.open_init(playback.input_name());
  subject.open_input("pattern:testcard");
}

/// The curves stay in sight while the many fields scroll.
void register_controls(PanelEditor& editor) {
  gamma_plots(editor);
  ImGui::BeginChild("registers",
                    {0, std::max(ImGui::GetContentRegionAvail().y, 6 * ImGui::GetFrameHeight())});
  copy_buttons(editor);
  knob_rows(editor, editor.knobs().all);
  fact("Gives", fmt::format("{:.1f} Hz, Vcom {:.3f} V", editor.panel().timing.refresh_hz,
                            vcom_setting_v(editor.panel())));
  fact("Glass", editor.panel().controller.fitted ? "fitted" : "typical, not your module's", ink::kDim);
  gamma_field_table(editor);
  ImGui::EndChild();
}

}  // namespace

void drive_view(PanelEditor& editor, const Playback& playback, Subject& subject) {
  heading("Drive");
  if (editor.unsaved()) {
    right_text(ink::kWarning, "revert");
    hint("Back to the panel as it was opened or saved (R)");
    if (ImGui::IsItemClicked()) editor.revert();
  }
  if (has_controller(editor.panel()) && playback.input().is_trace())
    return trace_registers(playback, subject);
  if (has_controller(editor.panel())) return register_controls(editor);
  knob_rows(editor, editor.knobs().all);
  if (ladder_of(editor.panel()) == nullptr) return bias_plot(editor.model());
  heading("Gamma references");
  gamma_plots(editor);
  reference_table(editor);
}

}  // namespace panelscope::ui
