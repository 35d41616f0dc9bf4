#include "engine/ui/widgets/area.hpp"

#include <algorithm>
#include <cmath>

namespace panelscope::ui {

Area Area::remaining() {
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const ImVec2 room = ImGui::GetContentRegionAvail();
  return {corner, {corner.x + room.x, corner.y + room.y}};
}

Area Area::item(ImVec2 size) {
  ImGui::Dummy(size);
  return {ImGui::GetItemRectMin(), ImGui::GetItemRectMax()};
}

Area Area::across(float from, float to) const {
  return {{std::round(std::lerp(low.x, high.x, from)), low.y},
          {std::round(std::lerp(low.x, high.x, to)), high.y}};
}

Area Area::down(float from, float to) const {
  return {{low.x, std::round(std::lerp(low.y, high.y, from))},
          {high.x, std::round(std::lerp(low.y, high.y, to))}};
}

bool Area::hovered() const {
  return ImGui::IsWindowHovered(ImGuiHoveredFlags_AllowWhenBlockedByActiveItem) &&
         ImGui::IsMouseHoveringRect(low, high);
}

std::vector<double> round_ticks(Range range, double most) {
  std::vector<double> ticks;
  const double least_step = (range.max - range.min) / std::max(most, 2.0);
  if (!std::isnormal(least_step) || least_step < 0) return ticks;
  const double decade = std::pow(10, std::floor(std::log10(least_step)));
  double step = 10 * decade;
  for (const double factor : {5, 2, 1}) step = factor * decade >= least_step ? factor * decade : step;
  for (auto i = std::llround(std::ceil(range.min / step)); i * step <= range.max; ++i)
    ticks.push_back(i * step);
  return ticks;
}

Range padded(Range range, double least) {
  const double half = std::max(0.58 * (range.max - range.min), least / 2);
  const double middle = (range.min + range.max) / 2;
  return {middle - half, middle + half};
}

}  // namespace panelscope::ui
