// The chips around the glass, each beside the columns or rows that it drives.
#include <fmt/core.h>

#include <cmath>

#include "engine/ui/views/inspect_views.hpp"
#include "engine/ui/widgets/plot.hpp"
#include "engine/ui/widgets/widgets.hpp"

namespace panelscope::ui {
namespace {

/// One side of the glass, in ImGui's units. `along` is x for column drivers and y for row drivers.
struct Edge {
  bool vertical;
  Range along;   ///< The part of the glass that shows.
  Range across;  ///< Where the chips lie.

  [[nodiscard]] ImVec2 at(double on_along, double on_across) const {
    const auto a = static_cast<float>(std::round(on_along));
    const auto b = static_cast<float>(std::round(on_across));
    return vertical ? ImVec2{b, a} : ImVec2{a, b};
  }
  [[nodiscard]] double middle() const { return (across.min + across.max) / 2; }
};

/// The first of the names that fits, and an arrow for the direction of the shift.
void label_chip(const PlacedChip& chip, const Edge& edge, Range span, ImU32 color) {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const float font = ImGui::GetFontSize();
  const std::string number = std::to_string(chip.number);
  const std::string name = fmt::format("{} #{}", chip.part->name, number);
  for (const std::string& words :
       {chip.starved ? name + " starved" : name, chip.starved ? number + " starved" : name, number}) {
    const ImVec2 size = ImGui::CalcTextSize(words.c_str());
    const float length = edge.vertical ? size.y : size.x;
    if ((edge.vertical && words != number) || length + 1.2 * font > span.max - span.min) continue;
    const double start = (span.min + span.max - length - 0.8 * font) / 2;
    list.AddText(edge.at(start, edge.middle() - (edge.vertical ? size.x : size.y) / 2), color, words.c_str());
    const double arrow = start + length + 0.55 * font;
    const double half = (chip.forward ? 0.25 : -0.25) * font;
    list.AddTriangleFilled(edge.at(arrow + half, edge.middle()), edge.at(arrow - half, edge.middle() + half),
                           edge.at(arrow - half, edge.middle() - half), color);
    return;
  }
}

void mark_link(const PlacedChip& chip, const Edge& edge, double place, double gap) {
  if (chip.last || place - gap < edge.along.min || place + gap > edge.along.max) return;
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const double middle = edge.middle();
  if (!chip.cut_after)
    return list.AddRectFilled(edge.at(place - gap, middle - 1), edge.at(place + gap, middle + 1), ink::kDim);
  for (const double slope : {-1.5, 1.5})
    list.AddLine(edge.at(place - gap + 1, middle - slope * gap),
                 edge.at(place + gap - 1, middle + slope * gap), ink::kError, 2);
}

/// `whole` is the chip's share of the edge, which may reach beyond what shows. True if it was clicked.
bool draw_chip(const PlacedChip& chip, const Edge& edge, Range whole, bool picked) {
  const double gap = std::round(ImGui::GetFontSize() / 3);
  mark_link(chip, edge, whole.max, gap);
  const double inset = std::min(gap, (whole.max - whole.min) / 4);
  const Range span{std::max(whole.min + inset, edge.along.min), std::min(whole.max - inset, edge.along.max)};
  if (span.max <= span.min) return false;
  const Area body{edge.at(span.min, edge.across.min), edge.at(span.max, edge.across.max)};
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddRectFilled(body.low, body.high, picked ? ImGui::GetColorU32(ImGuiCol_Header) : ink::kField);
  const ImU32 outline = picked || body.hovered() ? ink::kAccent : ink::kLine;
  list.AddRect(body.low, body.high, chip.starved ? ink::kError : outline);
  label_chip(chip, edge, span, chip.starved ? ink::kError : ink::kText);
  return body.hovered() && ImGui::IsMouseClicked(ImGuiMouseButton_Left);
}

}  // namespace

void cascade_view(Inspection& inspection, const Placement& placement, const Layout& layout) {
  probe_mark(inspection, placement);
  const ChipMap& map = inspection.chips();
  const Panel& panel = inspection.panel();
  const Rect& glass = placement.target;
  const ImVec2 low = in_units({1.0 * glass.x, 1.0 * glass.y});
  const ImVec2 high = in_units({1.0 * glass.right(), 1.0 * glass.bottom()});
  const double far = in_units({layout.glass.x - 2.0, 0}).x;
  const double near = far / 8;
  const auto x_of = [&](int dot) { return in_units(placement.in_window(corner_of(panel, {dot, 0}))).x; };
  const auto y_of = [&](int row) { return in_units(placement.in_window({0, 1.0 * row})).y; };
  const Subpixel probe = inspection.probe();
  const Subpixel pointed = subpixel_at(
      panel, placement.on_glass(in_pixels(ImGui::GetIO().MousePos.x < 0 ? low : ImGui::GetIO().MousePos)));

  for (const PlacedChip& chip : map.column_drivers) {
    const Edge edge{false,
                    {low.x, high.x},
                    chip.half == 0 ? Range{low.y - far, low.y - near} : Range{high.y + near, high.y + far}};
    if (!draw_chip(chip, edge, {x_of(chip.first), x_of(chip.first + chip.count)},
                   !inspection.on_row_driver && &chip == &map.column_driver(probe)))
      continue;
    inspection.set_probe({pointed.dot, chip.half * map.scanned_rows + probe.row % map.scanned_rows});
    inspection.on_row_driver = false;
  }
  for (const PlacedChip& chip : map.row_drivers) {
    const Edge edge{true, {low.y, high.y}, {low.x - far, low.x - near}};
    if (!draw_chip(chip, edge, {y_of(chip.first), y_of(chip.first + chip.count)},
                   inspection.on_row_driver && &chip == &map.row_driver(probe)))
      continue;
    inspection.set_probe({probe.dot, pointed.row});
    inspection.on_row_driver = true;
  }
}

}  // namespace panelscope::ui
