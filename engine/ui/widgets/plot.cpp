#include "engine/ui/widgets/plot.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/ui/widgets/widgets.hpp"

namespace panelscope::ui {
namespace {

float share_of(Range range, double value) {
  return static_cast<float>(std::clamp((value - range.min) / (range.max - range.min), 0.0, 1.0));
}

float trace_width() { return std::max(1.0F, std::round(ImGui::GetFontSize() / 12)); }

}  // namespace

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

void bottom_axis(Area frame, Range range, const std::string& unit, bool grid) {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const float font = ImGui::GetFontSize();
  const float unit_x = frame.high.x - ImGui::CalcTextSize(unit.c_str()).x;
  list.AddText({unit_x, frame.high.y + 1}, ink::kDim, unit.c_str());
  for (const double tick : round_ticks(range, (frame.high.x - frame.low.x) / (3.2 * font))) {
    const float x = std::round(std::lerp(frame.low.x, frame.high.x - 1, share_of(range, tick)));
    if (grid) list.AddRectFilled({x, frame.low.y}, {x + 1, frame.high.y}, ink::kField);
    const std::string number = fmt::format("{:g}", tick);
    const float half = ImGui::CalcTextSize(number.c_str()).x / 2;
    if (!unit.empty() && x + half + font / 3 < unit_x)
      list.AddText({x - half, frame.high.y + 1}, ink::kDim, number.c_str());
  }
}

Plot::Plot(Area area, const std::vector<Phrase>& key, Range x, Range y, const std::string& x_unit,
           PlotStyle style)
    : x_(x), y_(y) {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const float font = ImGui::GetFontSize();
  const float gap = std::round(font / 5);
  frame_ = {{area.low.x + std::round(2.6F * font), area.low.y + font + gap},
            {area.high.x, area.high.y - (x_unit.empty() ? gap : font)}};
  frame_.high = {std::max(frame_.high.x, frame_.low.x + 2), std::max(frame_.high.y, frame_.low.y + 2)};

  float left = frame_.low.x;
  for (const auto& [words, color] : key) {
    const float width = ImGui::CalcTextSize(words.c_str()).x;
    if (left + width > frame_.high.x) break;
    list.AddText({left, area.low.y}, color, words.c_str());
    left += width + font / 2;
  }
  if (style.square) frame_.high.x = std::min(frame_.high.x, frame_.low.x + frame_.high.y - frame_.low.y);
  for (const double tick : round_ticks(y, (frame_.high.y - frame_.low.y) / (1.2 * font))) {
    const float height = std::round(at({x.min, tick}).y);
    if (style.grid) list.AddRectFilled({frame_.low.x, height}, {frame_.high.x, height + 1}, ink::kField);
    const std::string number = fmt::format("{:g}", tick);
    list.AddText({frame_.low.x - gap - ImGui::CalcTextSize(number.c_str()).x, height - font / 2}, ink::kDim,
                 number.c_str());
  }
  bottom_axis(frame_, x, x_unit, style.grid);
  list.AddRect(frame_.low, frame_.high, ink::kLine);
}

ImVec2 Plot::at(Point place) const {
  return {std::lerp(frame_.low.x, frame_.high.x - 1, share_of(x_, place.x)),
          std::lerp(frame_.high.y - 1, frame_.low.y, share_of(y_, place.y))};
}

void Plot::line(std::span<const Point> points, ImU32 color) const {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  // Points that are closer than this cost time and do not show.
  const float apart = 3 * trace_width();
  std::vector<ImVec2> kept;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const ImVec2 place = at(points[i]);
    const ImVec2 next = at(points[std::min(i + 1, points.size() - 1)]);
    if (kept.empty() || i + 1 == points.size() ||
        std::abs(next.x - kept.back().x) + 2 * std::abs(next.y - kept.back().y) > apart)
      kept.push_back(place);
  }
  list.AddPolyline(kept.data(), static_cast<int>(kept.size()), color, 0, 1.5F * trace_width());
}

void Plot::curve(std::span<const double> values, ImU32 color) const {
  std::vector<Point> points(values.size());
  for (std::size_t i = 0; i < values.size(); ++i)
    points[i] = {std::lerp(x_.min, x_.max, i / (values.size() - 1.0)), values[i]};
  line(points, color);
}

void Plot::box(Range x, Range y, ImU32 color) const {
  const ImVec2 low = at({x.min, y.max});
  const ImVec2 high = at({x.max, y.min});
  const ImVec2 corner{std::round(low.x), std::round(low.y)};
  ImGui::GetWindowDrawList()->AddRectFilled(
      corner, {std::max(std::round(high.x), corner.x + 1), std::round(high.y) + trace_width()}, color);
}

void Plot::level(double y, ImU32 color) const {
  const int dashes = static_cast<int>((frame_.high.x - frame_.low.x) / ImGui::GetFontSize() * 1.5F);
  const double step = (x_.max - x_.min) / dashes;
  for (int i = 0; i < dashes; ++i) box({x_.min + i * step, x_.min + (i + 0.5) * step}, {y, y}, color);
}

void Plot::dot(Point place, ImU32 color) const {
  ImGui::GetWindowDrawList()->AddCircleFilled(at(place), ImGui::GetFontSize() / 5, color);
}

void Plot::note(Point place, const Phrase& phrase, bool above) const {
  const ImVec2 size = ImGui::CalcTextSize(phrase.words.c_str());
  const ImVec2 room{frame_.high.x - size.x - 3, frame_.high.y - size.y - 1};
  if (room.x < frame_.low.x + 3 || room.y < frame_.low.y + 1) return;
  const ImVec2 anchor = at(place);
  const ImVec2 corner{std::clamp(anchor.x - size.x / 2, frame_.low.x + 3, room.x),
                      std::clamp(anchor.y + (above ? -size.y - 3 : 4), frame_.low.y + 1, room.y)};
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddRectFilled(corner, {corner.x + size.x, corner.y + size.y}, faded(ink::kBackground, 200));
  list.AddText(corner, phrase.color, phrase.words.c_str());
}

void Plot::explain(const std::string& words) const {
  ImGui::SetCursorScreenPos(frame_.low);
  ImGui::Dummy({frame_.high.x - frame_.low.x, frame_.high.y - frame_.low.y});
  hint(words);
}

}  // namespace panelscope::ui
