#include "engine/ui/widgets/theme.hpp"

#include <initializer_list>

namespace panelscope::ui {

void apply_theme(float magnification) {
  ImGuiStyle& style = ImGui::GetStyle();
  ImGui::StyleColorsDark(&style);
  style.WindowPadding = {12, 10};
  style.FramePadding = {7, 3};
  style.ItemSpacing = {6, 5};
  style.CellPadding = {3, 1};
  style.WindowBorderSize = 0;
  style.FrameRounding = style.GrabRounding = style.PopupRounding = 3;
  style.ScrollbarSize = 10;
  style.GrabMinSize = 8;
  style.ScaleAllSizes(magnification);

  const auto paint = [&](ImU32 color, std::initializer_list<ImGuiCol> parts) {
    for (const ImGuiCol part : parts) style.Colors[part] = ImGui::ColorConvertU32ToFloat4(color);
  };
  paint(ink::kText, {ImGuiCol_Text});
  paint(ink::kDim, {ImGuiCol_TextDisabled});
  paint(ink::kAccent, {ImGuiCol_CheckMark});
  paint(ink::kLine, {ImGuiCol_Separator, ImGuiCol_Border, ImGuiCol_Button, ImGuiCol_FrameBgHovered,
                     ImGuiCol_FrameBgActive, ImGuiCol_ScrollbarGrab});
  paint(ink::kField, {ImGuiCol_FrameBg});
  paint(opaque(0x1E2128), {ImGuiCol_PopupBg});
  paint(opaque(0x2D5578), {ImGuiCol_Header, ImGuiCol_HeaderHovered, ImGuiCol_ButtonHovered});
  paint(opaque(0x3874A6),
        {ImGuiCol_SliderGrab, ImGuiCol_SliderGrabActive, ImGuiCol_ButtonActive, ImGuiCol_HeaderActive});
  paint(faded(opaque(0), 140), {ImGuiCol_ModalWindowDimBg});
  paint(0, {ImGuiCol_ScrollbarBg});
}

}  // namespace panelscope::ui
