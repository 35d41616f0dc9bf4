// A controller's gamma fields as controls, and its start-up sequence for the clipboard.
#include <fmt/core.h>

#include "engine/init/init_file.hpp"
#include "engine/ui/views/views.hpp"
#include "engine/ui/widgets/setting_widget.hpp"
#include "engine/ui/widgets/widgets.hpp"

namespace panelscope::ui {

void copy_buttons(PanelEditor& editor) {
  row_label("Copy");
  const float width = share_of_line(3);
  for (const auto& [label, form] :
       {std::pair{"bytes", InitForm::plain}, {"C", InitForm::c}, {"Python", InitForm::python}}) {
    if (form != InitForm::plain) ImGui::SameLine();
    if (ImGui::Button(label, {width, 0})) {
      const Panel& panel = editor.panel();
      ImGui::SetClipboardText(init_text(panel.controller.init, controller_of(panel).model, form).c_str());
      editor.say("The start-up sequence is on the clipboard");
    }
    hint("The whole start-up sequence, with your changes, in a form that --init reads");
  }
}

void gamma_field_table(PanelEditor& editor) {
  Panel panel = editor.panel();
  const std::vector<Setting> settings = editable_settings_of(panel);
  std::vector<const chips::Field*> positive;
  for (const chips::Field& field : chips::fields_of(controller_of(panel).model)) {
    if (field.command == chips::dcs::PGAMMA) positive.push_back(&field);
  }
  std::ranges::stable_sort(positive, {}, &chips::Field::place_in_list);
  if (positive.empty())
    return wrapped_text(ink::kDim, "This chip's ladder is assumed, so its gamma fields change nothing.");
  if (!ImGui::BeginTable("fields", 2)) return;
  for (const chips::Field* field : positive) {
    for (const std::string& name : {field->name, field->negative_twin()}) {
      ImGui::TableNextColumn();
      row_label(name, 3.3F);
      setting_widget(editor, *find_setting(settings, "registers." + name));
    }
  }
  ImGui::EndTable();
}

}  // namespace panelscope::ui
