#include <fmt/core.h>

#include "engine/ui/setting_widget.hpp"
#include "engine/ui/views.hpp"
#include "engine/ui/widgets.hpp"

namespace panelscope::ui {
namespace {

void save_row(State& state) {
  const float button = 4 * ImGui::GetFontSize();
  ImGui::SetNextItemWidth(-button - ImGui::GetStyle().ItemSpacing.x);
  const bool entered = text_field("##save", "my-panel.toml", state.save_path);
  if (ImGui::IsItemEdited()) state.file_in_the_way.clear();
  hint("The panel file to write, with every setting as it is now");
  ImGui::SameLine();
  const std::string path(trimmed(state.save_path));
  if (ImGui::Button("Save", {button, 0}) || entered) state.save_panel(path.empty() ? "my-panel" : path);
  if (state.file_in_the_way.empty()) return;
  wrapped_text(ink::kWarning, state.file_in_the_way + " exists.");
  const float width = share_of_line(2);
  if (ImGui::Button("Replace it", {width, 0})) state.save_panel(state.file_in_the_way, true);
  ImGui::SameLine();
  if (ImGui::Button("Keep it", {width, 0})) state.file_in_the_way.clear();
}

/// `was` is the value that the panel was opened with, if it has changed.
void setting_row(State& state, const Setting& setting, std::string_view name,
                 const std::optional<std::string>& was) {
  const float room = ImGui::GetContentRegionAvail().x;
  const float start = ImGui::GetCursorPosX() + std::floor(0.56F * room);
  const bool fits = ImGui::CalcTextSize(name.begin(), name.end()).x < 0.55F * room &&
                    !std::holds_alternative<std::string*>(setting.field);
  if (fits) ImGui::AlignTextToFramePadding();
  text(was ? ink::kWarning : ink::kDim, name);
  if (was && ImGui::IsItemClicked()) state.change(setting.key, *was);
  hint(was ? fmt::format("Changed. A click puts it back to {}", *was) : std::string(setting.help));
  if (fits) ImGui::SameLine(start);
  ImGui::SetNextItemWidth(-FLT_MIN);
  setting_widget(state, setting);
}

}  // namespace

void settings_view(State& state) {
  Panel panel = state.panel();
  Panel opened = state.opened_panel();
  const std::vector<Setting> originals = settings_of(opened);
  save_row(state);
  const float button = 4 * ImGui::GetFontSize();
  ImGui::SetNextItemWidth(-button - ImGui::GetStyle().ItemSpacing.x);
  text_field("##filter", "filter", state.filter);
  hint("Part of a key or of its help. The word \"changed\" lists what has changed");
  ImGui::SameLine();
  if (lit_button("Reset", panel != opened, button)) state.revert();
  hint("Back to the panel as it was opened (R)");

  ImGui::BeginChild("list");
  const std::string filter = lower_case(trimmed(state.filter));
  std::optional<std::string> group;
  for (const Setting& setting : settings_of(panel)) {
    const Setting* original = find_setting(originals, setting.key);
    std::optional<std::string> was;
    if (original != nullptr && original->text() != setting.text()) was = original->text();
    const std::string words = fmt::format("{} {}", setting.key, setting.help);
    if (filter == "changed" ? !was : lower_case(words).find(filter) == std::string::npos) continue;
    const std::size_t name_start = setting.key.rfind('.') + 1;
    if (const std::string own = name_start == 0 ? "panel" : setting.key.substr(0, name_start - 1);
        own != group)
      heading(group.emplace(own));
    setting_row(state, setting, std::string_view(setting.key).substr(name_start), was);
  }
  if (!group) text(ink::kDim, "No setting matches.");
  ImGui::EndChild();
}

}  // namespace panelscope::ui
