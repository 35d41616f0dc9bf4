#include "engine/ui/plot.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <vector>

namespace panelscope::ui {

Plot::Plot(const std::string& title, ImVec2 size, Range x, Range y) : x_(x), y_(y) {
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  ImGui::Dummy(size);
  const float line = ImGui::GetFontSize();
  const float gap = std::round(line / 5);
  const auto number = [](double value) { return fmt::format("{:.4g}", value); };
  const auto width = [&](double value) { return ImGui::CalcTextSize(number(value).c_str()).x; };
  low_ = {corner.x + std::max(width(y.min), width(y.max)) + gap, corner.y + line + gap};
  high_ = {corner.x + size.x, corner.y + size.y - line - gap};

  ImDrawList& list = *ImGui::GetWindowDrawList();
  const auto label = [&](double value, ImVec2 place) {
    list.AddText(place, ink::kDim, number(value).c_str());
  };
  list.AddText({low_.x, corner.y}, ink::kDim, title.c_str());
  label(y.max, {low_.x - gap - width(y.max), low_.y});
  label(y.min, {low_.x - gap - width(y.min), high_.y - line});
  label(x.min, {low_.x, high_.y + gap});
  label(x.max, {high_.x - width(x.max), high_.y + gap});
  if (y.min < 0 && y.max > 0) list.AddLine(at(x.min, 0), at(x.max, 0), ink::kLine);
  list.AddRect(low_, high_, ink::kLine);
}

ImVec2 Plot::at(double x, double y) const {
  const auto share = [](double value, Range range) {
    return static_cast<float>(std::clamp((value - range.min) / (range.max - range.min), 0.0, 1.0));
  };
  return {std::lerp(low_.x, high_.x - 1, share(x, x_)), std::lerp(high_.y - 1, low_.y, share(y, y_))};
}

void Plot::curve(std::span<const double> values, ImU32 color) const {
  // More points than this cost time and do not show.
  const std::size_t count = std::min<std::size_t>(values.size(), 64);
  std::vector<ImVec2> points(count);
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t index = i * (values.size() - 1) / (count - 1);
    points[i] = at(std::lerp(x_.min, x_.max, index / (values.size() - 1.0)), values[index]);
  }
  ImGui::GetWindowDrawList()->AddPolyline(points.data(), static_cast<int>(count), color, 0,
                                          ImGui::GetFontSize() / 10);
}

void Plot::line(std::span<const double> x, std::span<const double> y, ImU32 color) const {
  std::vector<ImVec2> points;
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (std::isfinite(y[i])) points.push_back(at(x[i], y[i]));
  }
  ImGui::GetWindowDrawList()->AddPolyline(points.data(), static_cast<int>(points.size()), color, 0,
                                          ImGui::GetFontSize() / 10);
}

void Plot::label_x(const std::string& words) const {
  const float left = std::floor((low_.x + high_.x - ImGui::CalcTextSize(words.c_str()).x) / 2);
  ImGui::GetWindowDrawList()->AddText({left, high_.y + std::round(ImGui::GetFontSize() / 5)}, ink::kDim,
                                      words.c_str());
}

void Plot::dot(double x, double y, ImU32 color) const {
  ImGui::GetWindowDrawList()->AddCircleFilled(at(x, y), ImGui::GetFontSize() / 4, color);
}

}  // namespace panelscope::ui
