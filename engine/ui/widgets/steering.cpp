#include "engine/ui/widgets/steering.hpp"

#include <fmt/core.h>
#include <imgui_internal.h>

#include <algorithm>
#include <cmath>

namespace panelscope::ui {
namespace {

struct TimeUnit {
  double picoseconds;
  const char* name;
};

TimeUnit unit_for(Picoseconds time) {
  for (const TimeUnit unit : {TimeUnit{1e12, "s"}, TimeUnit{1e9, "ms"}, TimeUnit{1e6, "us"}}) {
    if (static_cast<double>(std::chrono::abs(time).count()) >= unit.picoseconds) return unit;
  }
  return {1e3, "ns"};
}

std::string number_in(TimeUnit unit, double picoseconds, double finest) {
  const int decimals =
      static_cast<int>(std::ceil(std::log10(unit.picoseconds / std::max(finest, 1.0)) - 1e-9));
  return fmt::format("{:.{}f}", picoseconds / unit.picoseconds, std::max(decimals, 0));
}

}  // namespace

void mouse_area(const char* id, Area area) {
  const ImRect rect(area.low, area.high);
  const ImGuiID own = ImGui::GetID(id);
  if (!ImGui::ItemAdd(rect, own)) return;
  ImGui::ButtonBehavior(rect, own, nullptr, nullptr);
#if IMGUI_VERSION_NUM >= 18900
  ImGui::SetItemKeyOwner(ImGuiKey_MouseWheelY);
#else
  ImGui::SetItemUsingMouseWheel();
#endif
}

bool clicked_in_place() {
  const ImVec2 dragged = ImGui::GetMouseDragDelta();
  return ImGui::IsItemDeactivated() && ImGui::IsItemHovered() && dragged.x == 0 && dragged.y == 0;
}

double wheel_factor() {
  constexpr double kEachNotch = 0.6;
  // Some systems turn the wheel sideways while Shift is held.
  const ImGuiIO& io = ImGui::GetIO();
  return ImGui::IsItemHovered() ? std::pow(kEachNotch, io.MouseWheel + (io.KeyShift ? io.MouseWheelH : 0))
                                : 1;
}

ImVec2 dragged_by() {
  return ImGui::IsItemActive() && !ImGui::IsItemActivated() ? ImGui::GetIO().MouseDelta : ImVec2{0, 0};
}

Range steered(Range range, double factor, double anchor, double shift) {
  const double length = range.max - range.min;
  const double start = range.min + length * (anchor * (1 - factor) + shift * factor);
  return {start, start + length * factor};
}

void steer_time(TimeSpan& window, TimeSpan whole, Area area, bool pans) {
  constexpr double kShortestPs = 1000;
  const float width = area.high.x - area.low.x;
  const auto length = static_cast<double>(window.length().count());
  const auto longest = static_cast<double>(whole.length().count());
  const double factor =
      std::clamp(wheel_factor(), std::min(kShortestPs / length, 1.0), std::max(longest / length, 1.0));
  const Range moved =
      steered({0, length}, factor, std::clamp((ImGui::GetIO().MousePos.x - area.low.x) / width, 0.0F, 1.0F),
              pans ? -dragged_by().x / width : 0);
  window = kept_within({window.from + Picoseconds{std::llround(moved.min)},
                        window.from + Picoseconds{std::llround(moved.max)}},
                       whole);
}

float TimeAxis::x_of(Picoseconds time) const {
  const double share = std::clamp(to_seconds(time - window.from) / to_seconds(window.length()), -1.0, 2.0);
  return area.low.x + static_cast<float>(std::round(share * (area.high.x - area.low.x)));
}

Picoseconds TimeAxis::time_at(float x) const {
  return window.from +
         from_seconds(to_seconds(window.length()) * (x - area.low.x) / (area.high.x - area.low.x));
}

std::string TimeAxis::text_of(Picoseconds time) const {
  const TimeUnit unit = unit_for(time);
  return fmt::format(
      "{} {}", number_in(unit, static_cast<double>(time.count()), static_cast<double>(length_of(1).count())),
      unit.name);
}

void TimeAxis::draw() const {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const float font = ImGui::GetFontSize();
  const TimeUnit unit = unit_for(std::max(std::chrono::abs(window.from), std::chrono::abs(window.to)));
  const Range range{static_cast<double>(window.from.count()), static_cast<double>(window.to.count())};
  const float widest =
      ImGui::CalcTextSize(number_in(unit, range.max, (range.max - range.min) / 20).c_str()).x;
  const std::vector<double> ticks = round_ticks(range, (area.high.x - area.low.x) / (widest + 2 * font));
  const float unit_x = area.high.x - ImGui::CalcTextSize(unit.name).x;
  list.AddText({unit_x, area.high.y + 1}, ink::kDim, unit.name);
  for (const double tick : ticks) {
    const float x = x_of(Picoseconds{std::llround(tick)});
    list.AddRectFilled({x, area.low.y}, {x + 1, area.high.y}, ink::kField);
    const std::string number =
        number_in(unit, tick, ticks.size() > 1 ? ticks[1] - ticks[0] : range.max - range.min);
    const float half = ImGui::CalcTextSize(number.c_str()).x / 2;
    if (x + half + font / 3 < unit_x) list.AddText({x - half, area.high.y + 1}, ink::kDim, number.c_str());
  }
}

}  // namespace panelscope::ui
