#include "engine/ui/widgets/widgets.hpp"

#include <algorithm>
#include <cmath>

#include "engine/ui/model/line_breaks.hpp"

namespace panelscope::ui {
namespace {

/// Dear ImGui is left to break only a word that is wider than a line.
void text_in_width(ImU32 color, std::string_view words, float width) {
  const auto fits = [&](std::string_view line) {
    return ImGui::CalcTextSize(line.begin(), line.end()).x <= width;
  };
  ImGui::PushTextWrapPos(ImGui::GetCursorPosX() + width);
  text(color, broken_at_blanks(words, fits));
  ImGui::PopTextWrapPos();
}

}  // namespace

Point in_pixels(ImVec2 units) {
  const float ratio = ImGui::GetIO().DisplayFramebufferScale.x;
  return {units.x * ratio, units.y * ratio};
}

ImVec2 in_units(Point pixels) {
  const float ratio = ImGui::GetIO().DisplayFramebufferScale.x;
  return {static_cast<float>(pixels.x / ratio), static_cast<float>(pixels.y / ratio)};
}

void begin_region(const char* id, Rect rect, ImGuiWindowFlags more_flags) {
  const float ratio = ImGui::GetIO().DisplayFramebufferScale.x;
  ImGui::SetNextWindowPos({rect.x / ratio, rect.y / ratio});
  ImGui::SetNextWindowSize({rect.width / ratio, rect.height / ratio});
  ImGui::Begin(id, nullptr,
               ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoBackground | ImGuiWindowFlags_NoMove |
                   ImGuiWindowFlags_NoBringToFrontOnFocus | more_flags);
}

void begin_notice(const char* id, Rect area, ImGuiWindowFlags more_flags) {
  ImGui::SetNextWindowPos(in_units({area.x + area.width / 2.0, area.y + area.height / 2.0}), ImGuiCond_Always,
                          {0.5F, 0.5F});
  ImGui::SetNextWindowSize({std::min(24 * ImGui::GetFontSize(), ImGui::GetIO().DisplaySize.x), 0});
  ImGui::PushStyleColor(ImGuiCol_WindowBg, ink::kBackground);
  ImGui::Begin(id, nullptr, ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove | more_flags);
  ImGui::PopStyleColor();
}

void text(ImU32 color, std::string_view words) {
  ImGui::PushStyleColor(ImGuiCol_Text, color);
  ImGui::TextUnformatted(words.data(), words.data() + words.size());
  ImGui::PopStyleColor();
}

void wrapped_text(ImU32 color, std::string_view words) {
  text_in_width(color, words, ImGui::GetContentRegionAvail().x);
}

void right_text(ImU32 color, const std::string& words) {
  ImGui::SameLine();
  ImGui::SetCursorPosX(ImGui::GetCursorPosX() + std::max(0.0F, ImGui::GetContentRegionAvail().x -
                                                                   ImGui::CalcTextSize(words.c_str()).x));
  text(color, words);
}

void heading(std::string_view words) {
  ImGui::Spacing();
  text(ink::kAccent, words);
}

void fact(std::string_view name, const std::string& value, ImU32 color) {
  text(ink::kDim, name);
  ImGui::SameLine(5.2F * ImGui::GetFontSize());
  wrapped_text(color, value);
}

void hint(std::string_view words) {
  if (ImGui::IsItemHovered() && !ImGui::IsAnyItemActive()) tooltip(words);
}

void tooltip(std::string_view words) {
  ImGui::BeginTooltip();
  text_in_width(ink::kText, words, 18 * ImGui::GetFontSize());
  ImGui::EndTooltip();
}

void row_label(std::string_view words, float width) {
  const float end = ImGui::GetCursorPosX() + width * ImGui::GetFontSize();
  ImGui::AlignTextToFramePadding();
  text(ink::kDim, words);
  ImGui::SameLine();
  ImGui::SetCursorPosX(std::max(ImGui::GetCursorPosX(), end));
  ImGui::SetNextItemWidth(-FLT_MIN);
}

float share_of_line(int items) {
  const float gap = ImGui::GetStyle().ItemSpacing.x;
  return std::floor((ImGui::GetContentRegionAvail().x + gap) / items - gap);
}

bool lit_button(const std::string& label, bool lit, float width) {
  ImGui::PushStyleColor(ImGuiCol_Button, lit ? ImGui::GetColorU32(ImGuiCol_ButtonActive) : ink::kField);
  const bool pressed = ImGui::Button(label.c_str(), {width, 0});
  ImGui::PopStyleColor();
  return pressed;
}

std::optional<std::size_t> pick_from(std::span<const std::string> items, std::optional<std::size_t> current,
                                     std::span<const std::string> hints) {
  std::optional<std::size_t> picked;
  for (std::size_t i = 0; i < items.size(); ++i) {
    ImGui::PushID(static_cast<int>(i));
    if (ImGui::Selectable(items[i].c_str(), i == current)) picked = i;
    ImGui::PopID();
    if (i < hints.size()) hint(hints[i]);
  }
  return picked;
}

std::optional<std::size_t> choose(const char* id, const std::string& current,
                                  std::span<const std::string> items, std::span<const std::string> hints) {
  if (!ImGui::BeginCombo(id, current.c_str(), ImGuiComboFlags_HeightLarge)) return std::nullopt;
  const std::optional<std::size_t> picked =
      pick_from(items, std::ranges::find(items, current) - items.begin(), hints);
  ImGui::EndCombo();
  return picked;
}

std::optional<Point> dragged_divider(ImGuiMouseCursor cursor) {
  if (ImGui::IsItemHovered() || ImGui::IsItemActive()) ImGui::SetMouseCursor(cursor);
  return ImGui::IsItemActive() && ImGui::IsMouseDragging(0)
             ? std::optional(in_pixels(ImGui::GetIO().MousePos))
             : std::nullopt;
}

bool button_if(bool enabled, const char* label, std::string_view help, float width) {
  ImGui::BeginDisabled(!enabled);
  const bool pressed = ImGui::Button(label, {width, 0});
  ImGui::EndDisabled();
  hint(help);
  return pressed;
}

bool text_field(const char* id, const char* placeholder, std::string& value) {
  constexpr std::size_t kLongestPath = 4096;
  std::string buffer = value;
  buffer.resize(value.size() + kLongestPath);
  const bool entered = ImGui::InputTextWithHint(id, placeholder, buffer.data(), buffer.size(),
                                                ImGuiInputTextFlags_EnterReturnsTrue);
  value = buffer.substr(0, buffer.find('\0'));
  return entered;
}

}  // namespace panelscope::ui
