#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "engine/ui/views/views.hpp"
#include "engine/ui/widgets/setting_widget.hpp"
#include "engine/ui/widgets/widgets.hpp"

namespace panelscope::ui {
namespace {

void save_row(const PanelEditor& editor, Dialogs& dialogs, TypedText& typed) {
  if (std::exchange(typed.offered_path, editor.usual_file()) != editor.usual_file())
    typed.save_path = typed.offered_path;
  const float button = 4 * ImGui::GetFontSize();
  ImGui::SetNextItemWidth(-button - ImGui::GetStyle().ItemSpacing.x);
  const bool entered = text_field("##save", typed.offered_path.c_str(), typed.save_path);
  hint("The panel file to write. It gets what differs from the panel that it extends");
  ImGui::SameLine();
  const std::string path(trimmed(typed.save_path));
  if (ImGui::Button("Save", {button, 0}) || entered)
    dialogs.save_to(path.empty() ? typed.offered_path : with_home(path));
}

/// `was` is the value that the panel was opened with, if it has changed.
void setting_row(PanelEditor& editor, const Setting& setting, std::string_view name,
                 const std::optional<std::string>& was) {
  const float room = ImGui::GetContentRegionAvail().x;
  const float start = ImGui::GetCursorPosX() + std::floor(0.56F * room);
  const bool fits = ImGui::CalcTextSize(name.begin(), name.end()).x < 0.55F * room &&
                    !std::holds_alternative<std::string*>(setting.field);
  if (fits) ImGui::AlignTextToFramePadding();
  text(was ? ink::kWarning : ink::kDim, name);
  if (was && ImGui::IsItemClicked()) editor.change(setting.key, *was);
  hint(was ? fmt::format("Changed. A click puts it back to {:.60}", *was) : std::string(setting.help));
  if (fits) ImGui::SameLine(start);
  ImGui::SetNextItemWidth(-FLT_MIN);
  setting_widget(editor, setting);
}

}  // namespace

void settings_view(PanelEditor& editor, Dialogs& dialogs, TypedText& typed) {
  Panel panel = editor.panel();
  Panel opened = editor.opened_panel();
  const std::vector<Setting> originals = settings_of(opened);
  save_row(editor, dialogs, typed);
  const float button = 4 * ImGui::GetFontSize();
  ImGui::SetNextItemWidth(-button - ImGui::GetStyle().ItemSpacing.x);
  text_field("##filter", "filter", typed.filter);
  hint("Part of a key or of its help. The word \"changed\" lists what has changed");
  ImGui::SameLine();
  if (lit_button("Reset", panel != opened, button)) editor.revert();
  hint("Back to the panel as it was opened or saved (R)");

  ImGui::BeginChild("list");
  const std::string filter = lower_case(trimmed(typed.filter));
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
    setting_row(editor, setting, std::string_view(setting.key).substr(name_start), was);
  }
  if (!group) text(ink::kDim, "No setting matches.");
  ImGui::EndChild();
}

}  // namespace panelscope::ui
