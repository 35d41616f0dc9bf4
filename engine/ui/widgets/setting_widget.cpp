#include "engine/ui/widgets/setting_widget.hpp"

#include <fmt/core.h>

#include <cmath>

#include "engine/analysis/tuners/tuning.hpp"
#include "engine/ui/widgets/widgets.hpp"

namespace panelscope::ui {
namespace {

using Edit = std::optional<std::string>;

/// In place of ImGui's handle, which would cover the digits: a mark on the lower edge of the last item.
void slider_mark(double share) {
  const ImVec2 low = ImGui::GetItemRectMin();
  const ImVec2 high = ImGui::GetItemRectMax();
  const float unit = std::round(ImGui::GetFontSize() / 7);
  const float x = std::round(
      std::lerp(low.x + 3 * unit, high.x - 3 * unit, static_cast<float>(std::clamp(share, 0.0, 1.0))));
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddRectFilled({low.x + unit, high.y - unit}, {x, high.y}, ImGui::GetColorU32(ImGuiCol_Header));
  list.AddRectFilled({x - 2 * unit, high.y - 1.5F * unit}, {x + 2 * unit, high.y + unit / 2}, ink::kAccent);
}

/// `aside` follows the value.
Edit edit_number(const Setting& setting, Range span, std::string_view aside) {
  double value = parse_number(setting.text()).value_or(0);
  const bool whole =
      std::holds_alternative<int*>(setting.field) || std::holds_alternative<Setting::Derived>(setting.field);
  const bool decades = !whole && span.min > 0 && span.max >= 1000 * span.min;
  // Enough decimals for a few hundred steps.
  const double step = decades ? span.min : (span.max - span.min) / 200;
  const int decimals = whole ? 0 : std::clamp(static_cast<int>(std::ceil(-std::log10(step))), 0, 6);
  const std::string format =
      fmt::format("%.{}f{}{}{}", decimals, setting.unit.empty() ? "" : " ", setting.unit, aside);
  ImGui::PushStyleColor(ImGuiCol_SliderGrab, 0U);
  ImGui::PushStyleColor(ImGuiCol_SliderGrabActive, 0U);
  const bool moved =
      ImGui::SliderScalar("##value", ImGuiDataType_Double, &value, &span.min, &span.max, format.c_str(),
                          decades ? ImGuiSliderFlags_Logarithmic : ImGuiSliderFlags_None);
  ImGui::PopStyleColor(2);
  slider_mark(decades ? std::log(std::max(value / span.min, 1.0)) / std::log(span.max / span.min)
                      : (value - span.min) / (span.max - span.min));
  if (!moved) return std::nullopt;
  return whole ? fmt::format("{:.0f}", value) : fmt::format("{}", value);
}

/// A reference needs millivolts over many volts, which is too fine for a slider.
Edit edit_reference(const Setting& setting, const Setting::Reference& reference, const Panel& panel) {
  const std::optional<double> driven = parse_number(setting.text());
  Volts volts = driven.value_or(0);
  const chips::Ladder& ladder = *ladder_of(panel);
  for (const chips::Polarity polarity : {chips::Polarity::positive, chips::Polarity::negative}) {
    for (const chips::Ladder::Tap& tap : ladder.taps) {
      if (!driven && ladder.pin(tap, polarity) == reference.pin)
        volts = ladder.levels(*reference.references, polarity)[tap.node];
    }
  }
  if (!ImGui::DragScalar("##value", ImGuiDataType_Double, &volts, 0.005F, &setting.range.min,
                         &setting.range.max, driven ? "%.3f V" : "(%.3f)"))
    return std::nullopt;
  return fmt::format("{}", volts);
}

/// A tuner fills a table, so here it can only be emptied.
Edit edit_list(const std::vector<double>& list) {
  ImGui::BeginDisabled(list.empty());
  const bool cleared = ImGui::Button(
      list.empty() ? "none" : fmt::format("clear {} entries", list.size()).c_str(), {-FLT_MIN, 0});
  ImGui::EndDisabled();
  return cleared ? Edit("none") : std::nullopt;
}

Edit edit(const Setting& setting, const Panel& panel, Range span) {
  if (!setting.choices.empty()) {
    const auto picked = choose("##value", setting.text(), setting.choices);
    return picked ? Edit(setting.choices[*picked]) : std::nullopt;
  }
  const auto checkbox = [](bool on) {
    return ImGui::Checkbox("##value", &on) ? Edit(fmt::format("{}", on)) : std::nullopt;
  };
  if (const auto* flag = std::get_if<bool*>(&setting.field)) return checkbox(**flag);
  if (const auto* bit = std::get_if<Setting::Derived>(&setting.field);
      bit != nullptr && setting.range.max == 1)
    return checkbox(bit->value != 0);
  if (const auto* steps = std::get_if<chips::Sequence*>(&setting.field)) {
    text(ink::kDim, counted(std::ssize(**steps), "step") + "; see Commands");
    return std::nullopt;
  }
  if (std::holds_alternative<std::string*>(setting.field)) {
    std::string words = setting.text();
    return text_field("##value", "", words) ? Edit(words) : std::nullopt;
  }
  if (const auto* reference = std::get_if<Setting::Reference>(&setting.field))
    return edit_reference(setting, *reference, panel);
  if (const auto* list = std::get_if<Setting::List>(&setting.field)) return edit_list(**list);
  const bool sets_vcom = setting.key == "vcom.offset_mv" || setting.key == "registers.VCOMS";
  const std::string volts = sets_vcom ? fmt::format(" = {:.3f} V", vcom_setting_v(panel)) : "";
  const bool fits = ImGui::CalcTextSize(("-500 mV" + volts).c_str()).x < ImGui::CalcItemWidth();
  return edit_number(setting, span, fits ? volts : "");
}

void context_menu(PanelEditor& editor, const Setting& setting) {
  if (!ImGui::BeginPopupContextItem("menu")) return;
  Panel opened = editor.opened_panel();
  const std::vector<Setting> settings = editable_settings_of(opened);
  const Setting* first = find_setting(settings, setting.key);
  const bool list = std::holds_alternative<Setting::List>(setting.field) ||
                    std::holds_alternative<chips::Sequence*>(setting.field);
  if (first != nullptr && ImGui::MenuItem(list ? "Back to the first" : ("Back to " + first->text()).c_str()))
    editor.change(setting.key, first->text());
  if (std::holds_alternative<Setting::Reference>(setting.field) && ImGui::MenuItem("Leave open"))
    editor.change(setting.key, "open");
  ImGui::EndPopup();
}

}  // namespace

void setting_widget(PanelEditor& editor, const Setting& setting, std::optional<Range> span) {
  ImGui::PushID(setting.key.c_str());
  if (const Edit value = edit(setting, editor.panel(), span.value_or(setting.range)))
    editor.change(setting.key, *value);
  if (ImGui::IsItemHovered()) hint(fmt::format("{}\n{}: {}", setting.help, setting.key, setting.allowed()));
  context_menu(editor, setting);
  ImGui::PopID();
}

void knob_rows(PanelEditor& editor, std::span<const Knob> knobs) {
  Panel panel = editor.panel();
  const std::vector<Setting> settings = editable_settings_of(panel);
  for (const Knob& knob : knobs) {
    row_label(knob.label);
    setting_widget(editor, *find_setting(settings, knob.key), knob.span);
  }
}

}  // namespace panelscope::ui
