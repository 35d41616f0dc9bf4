#include "engine/ui/model/keys.hpp"
#include "engine/ui/views/views.hpp"
#include "engine/ui/widgets/widgets.hpp"

namespace panelscope::ui {
namespace {

void help_row(std::string_view what, std::string_view does) {
  text(ink::kText, what);
  ImGui::SameLine(5.8F * ImGui::GetFontSize());
  wrapped_text(ink::kDim, does);
}

}  // namespace

void help_view() {
  ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {ImGui::GetStyle().ItemSpacing.x, ImGui::GetFontSize() / 5});
  heading("Keys");
  for (const Shortcut& shortcut : shortcuts()) help_row(shortcut.name, shortcut.help);
  help_row("Shift", "Previous, not next");
  heading("Mouse");
  help_row("Wheel", "Zoom the glass, a plot or a time axis");
  help_row("Drag", "Pan; move a value, a cursor or a divider");
  help_row("Ctrl+click", "Type a value");
  help_row("Right click", "Put a value or a plot back");
  help_row("Drop", "Open an input or panel");
  ImGui::PopStyleVar();
}

}  // namespace panelscope::ui
