// Small pieces that several views use.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "engine/ui/model/geometry.hpp"
#include "engine/ui/widgets/theme.hpp"

namespace panelscope::ui {

/// Between ImGui's units and drawable pixels.
Point in_pixels(ImVec2 units);
ImVec2 in_units(Point pixels);

/// A fixed ImGui window with no background. The caller ends it with ImGui::End.
void begin_region(const char* id, Rect rect, ImGuiWindowFlags more_flags = 0);

/// The same for a box in the middle of `area`, as high as what it holds.
void begin_notice(const char* id, Rect area, ImGuiWindowFlags more_flags = 0);

void text(ImU32 color, std::string_view words);
void wrapped_text(ImU32 color, std::string_view words);
/// At the right end of the line of the last item.
void right_text(ImU32 color, const std::string& words);
void heading(std::string_view words);
/// A line with a name and a value.
void fact(std::string_view name, const std::string& value, ImU32 color = ink::kText);
/// Beside the mouse.
void tooltip(std::string_view words);
/// Shows when the mouse rests on the last item.
void hint(std::string_view words);

/// Puts a label before the next item, and gives that item the rest of the line. `width` is in font sizes.
void row_label(std::string_view words, float width = 5.2F);

/// The width of each of so many items that fill the line.
float share_of_line(int items);

/// One of several buttons, of which the chosen one is lit.
bool lit_button(const std::string& label, bool lit, float width);

/// The items of a list. Gives the index of a newly picked one.
std::optional<std::size_t> pick_from(std::span<const std::string> items, std::optional<std::size_t> current,
                                     std::span<const std::string> hints = {});

/// A drop-down list. Gives the index of a newly picked item.
std::optional<std::size_t> choose(const char* id, const std::string& current,
                                  std::span<const std::string> items,
                                  std::span<const std::string> hints = {});

/// The last item is the handle of a divider. Gives the mouse's place in pixels while it is dragged.
std::optional<Point> dragged_divider(ImGuiMouseCursor cursor);

/// A button that is grey and does nothing unless `enabled`.
bool button_if(bool enabled, const char* label, std::string_view help, float width = 0);

/// True when Enter is pressed.
bool text_field(const char* id, const char* placeholder, std::string& value);

}  // namespace panelscope::ui
