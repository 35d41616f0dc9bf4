#include <fmt/core.h>

#include <cmath>

#include "engine/ui/tabs.hpp"
#include "engine/ui/views.hpp"
#include "engine/ui/widgets.hpp"

namespace panelscope::ui {
namespace {

/// Whether the button that was just released stayed where it was pressed.
bool released_in_place() {
  const ImVec2 dragged = ImGui::GetMouseDragDelta();
  return dragged.x == 0 && dragged.y == 0;
}

void stage(State& state, const Layout& layout) {
  Camera& camera = state.camera;
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {0, 0});
  begin_region("glass", layout.stage, ImGuiWindowFlags_NoScrollWithMouse);
  ImGui::PopStyleVar();
  const ImGuiIO& io = ImGui::GetIO();
  ImGui::SetCursorScreenPos(in_units({1.0 * layout.glass.x, 1.0 * layout.glass.y}));
  if (ImGui::InvisibleButton("glass", in_units({1.0 * layout.glass.width, 1.0 * layout.glass.height})) &&
      released_in_place()) {
    const Point mouse = in_pixels(io.MousePos);
    if (const Placement placement = camera.placement(); placement.target.contains(mouse))
      state.click_glass(placement.on_glass(mouse));
  }
  if (ImGui::IsItemActive() && !ImGui::IsItemActivated()) camera.pan(in_pixels(io.MouseDelta));
  if (ImGui::IsItemHovered() && io.MouseWheel != 0) {
    const auto steps = static_cast<int>(std::copysign(std::ceil(std::abs(io.MouseWheel)), io.MouseWheel));
    camera.zoom_by(steps, in_pixels(io.MousePos));
  }
  if (const Tab& tab = current_tab(state); tab.on_stage != nullptr && state.show_sidebar)
    tab.on_stage(state, layout);
  ImGui::End();
}

void legend(const MapScale& scale) {
  text(ink::kText, fmt::format("{:g}", scale.low));
  ImGui::SameLine();
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const float height = ImGui::GetFontSize();
  const float step = 2.5F * height;
  for (std::size_t i = 0; i + 1 < scale.colors.size(); ++i) {
    const ImU32 left = opaque(scale.colors[i]);
    const ImU32 right = opaque(scale.colors[i + 1]);
    ImGui::GetWindowDrawList()->AddRectFilledMultiColor({corner.x + i * step, corner.y},
                                                        {corner.x + (i + 1) * step, corner.y + height}, left,
                                                        right, right, left);
  }
  ImGui::Dummy({(scale.colors.size() - 1) * step, height});
  ImGui::SameLine();
  text(ink::kText, fmt::format("{}{:g} {}", scale.low < 0 ? "+" : "", scale.high, scale.unit));
  ImGui::SameLine(0, height);
}

void bar(const State& state, Rect rect) {
  begin_region("bar", rect, ImGuiWindowFlags_NoScrollWithMouse);
  ImGui::SetCursorPosY(std::floor((ImGui::GetWindowHeight() - ImGui::GetFontSize()) / 2));
  if (const auto scale = map_scale(state.view, state.panel())) legend(*scale);

  const Placement placement = state.camera.placement();
  const Panel::Glass& glass = state.panel().glass;
  const std::string zoom =
      fmt::format("{}x{}  {}", glass.columns, glass.rows,
                  placement.zoom > 0 ? fmt::format("zoom {}", placement.zoom)
                                     : fmt::format("shrunk to {:.0f} %", 100 / placement.viewport.pitch_y));
  const bool news = !state.show_sidebar && !state.message.text.empty();
  const std::string words = news ? state.message.text : std::string(describe(state.view));
  // In a narrow window the words give way.
  const bool room = ImGui::CalcTextSize((words + "   " + zoom).c_str()).x < ImGui::GetContentRegionAvail().x;
  text(news ? ink::kGood : ink::kDim, room || news ? words : "");
  right_text(placement.zoom > 0 ? ink::kDim : ink::kWarning, zoom);
  if (placement.zoom == 0)
    hint("Shrinking averages dot patterns away. Key 1 shows the glass pixel for pixel");
  ImGui::End();
}

}  // namespace

void glass_view(State& state, const Layout& layout) {
  stage(state, layout);
  bar(state, layout.bar);
  if (const Tab& tab = current_tab(state); tab.dock != nullptr && !layout.dock.empty()) {
    begin_region("dock", layout.dock);
    tab.dock(state);
    ImGui::End();
  }
}

}  // namespace panelscope::ui
