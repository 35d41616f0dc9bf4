#include <fmt/core.h>

#include <cmath>

#include "engine/ui/views/views.hpp"
#include "engine/ui/widgets/steering.hpp"
#include "engine/ui/widgets/widgets.hpp"

namespace panelscope::ui {
namespace {

/// Whether the mouse is dragging the divider, in place of the glass.
bool drag_divider(Comparison* comparison, Rect target) {
  if (comparison == nullptr || comparison->difference) return false;
  const ImGuiIO& io = ImGui::GetIO();
  const double mouse = in_pixels(io.MousePos).x - target.x;
  const double reach = in_pixels({0.6F * ImGui::GetFontSize(), 0}).x;
  const bool near = ImGui::IsItemHovered() && std::abs(mouse - comparison->divider * target.width) < reach;
  comparison->dragging = ImGui::IsItemActivated() ? near : comparison->dragging && ImGui::IsItemActive();
  if (near || comparison->dragging) ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeEW);
  if (comparison->dragging) comparison->divider = std::clamp(mouse / target.width, 0.0, 1.0);
  return comparison->dragging;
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

/// What the glass shows, in words.
std::string caption(const GlassCaption& shown) {
  const Comparison* b = shown.comparison;
  if (b == nullptr) return std::string(describe(shown.view));
  const bool faulty = b->against() == Comparison::Against::cured && !shown.edited;
  const std::string_view a = faulty ? "faulty" : "present settings";
  if (!b->difference) return fmt::format("Left, A: {}.  Right, B: {}", a, b->name());
  return fmt::format("{}: {} less {}, gain {}", kViewNames[shown.view], a, b->name(), b->gain);
}

std::optional<MapScale> shown_scale(const GlassCaption& shown) {
  constexpr std::array<std::uint32_t, 5> kGreys{0, 0x404040, 0x808080, 0xC0C0C0, 0xFFFFFF};
  if (const Comparison* b = shown.comparison; b != nullptr && b->difference)
    return MapScale{"steps of 255", -128.0 / b->gain, 128.0 / b->gain, kGreys};
  if (shown.view == View::latched) return MapScale{"code, scaled", 0, 255, kGreys};
  std::optional<MapScale> scale = map_scale(shown.view, shown.panel);
  if (scale && scale->unit.empty()) scale->unit = "sign";
  return scale;
}

}  // namespace

void glass_stage(Look& look, Comparison* comparison, const Layout& layout,
                 const std::function<void(Point)>& on_click, const std::function<void()>& decorate) {
  Camera& camera = look.camera;
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {0, 0});
  begin_region("glass", layout.stage, ImGuiWindowFlags_NoScrollWithMouse);
  ImGui::PopStyleVar();
  const ImGuiIO& io = ImGui::GetIO();
  ImGui::SetCursorScreenPos(in_units({1.0 * layout.glass.x, 1.0 * layout.glass.y}));
  ImGui::InvisibleButton("glass", in_units({1.0 * layout.glass.width, 1.0 * layout.glass.height}));
  if (clicked_in_place()) {
    const Point mouse = in_pixels(io.MousePos);
    if (const Placement placement = camera.placement(); placement.target.contains(mouse))
      on_click(placement.on_glass(mouse));
  }
  look.cursor = ImGui::IsItemHovered() ? std::optional(in_pixels(io.MousePos)) : std::nullopt;
  if (!drag_divider(comparison, camera.placement().target) && ImGui::IsItemActive() &&
      !ImGui::IsItemActivated())
    camera.pan(in_pixels(io.MouseDelta));
  if (ImGui::IsItemHovered() && io.MouseWheel != 0) {
    const auto steps = static_cast<int>(std::copysign(std::ceil(std::abs(io.MouseWheel)), io.MouseWheel));
    camera.zoom_by(steps, in_pixels(io.MousePos));
  }
  decorate();
  ImGui::End();
}

void glass_notice(std::string_view title, std::string_view words, Rect area) {
  begin_notice("notice", area, ImGuiWindowFlags_NoInputs | ImGuiWindowFlags_NoFocusOnAppearing);
  text(ink::kWarning, title);
  wrapped_text(ink::kText, words);
  ImGui::End();
}

void glass_bar(const GlassCaption& shown, Rect rect) {
  begin_region("bar", rect, ImGuiWindowFlags_NoScrollWithMouse);
  ImGui::SetCursorPosY(std::floor((ImGui::GetWindowHeight() - ImGui::GetFontSize()) / 2));
  if (const auto scale = shown_scale(shown)) legend(*scale);

  const Placement& placement = shown.placement;
  const Panel::Glass& glass = shown.panel.glass;
  const Viewport& seen = placement.viewport;
  const bool cropped =
      seen.width * seen.pitch_x < glass.columns - 1 || seen.height * seen.pitch_y < glass.rows - 0.5;
  const std::string zoom = fmt::format(
      "{}x{}  {}", glass.columns, glass.rows,
      placement.zoom > 0 ? fmt::format("zoom {}{}", placement.zoom, cropped ? ", drag to pan" : "")
                         : fmt::format("shrunk to {:.0f} %", 100 / placement.viewport.pitch_y));
  const bool news = !shown.news.empty();
  const std::string words = news ? std::string(shown.news) : caption(shown);
  // The description is left out where it does not fit beside the zoom.
  const bool room = ImGui::CalcTextSize((words + "   " + zoom).c_str()).x < ImGui::GetContentRegionAvail().x;
  text(news ? ink::kGood : ink::kDim, room || news ? words : "");
  right_text(placement.zoom > 0 ? ink::kDim : ink::kWarning, zoom);
  if (placement.zoom == 0)
    hint("Shrinking averages dot patterns away. Key 1 shows the glass pixel for pixel");
  if (cropped) hint("Key F shows all of the glass");
  ImGui::End();
}

}  // namespace panelscope::ui
