#include "engine/ui/model/layout.hpp"

#include <algorithm>

namespace panelscope::ui {
namespace {

// In the pixels of an ordinary screen.
constexpr int kSidebarWidth = 340;
constexpr int kNarrowestSidebar = 256;  // What XGA leaves of 1280.
constexpr int kBarHeight = 40;
constexpr int kTimelineHeight = 30;
constexpr int kUsualDockHeight = 270;
constexpr int kLowestDock = 120;
/// What the Chips tab asks for beside the glass.
constexpr int kChipsMargin = 26;
constexpr int kLowestFirstWindow = 780;
constexpr int kNarrowestFirstStage = 900;
constexpr Size kLargestFirstZoom{1024, 800};

}  // namespace

Layout lay_out(Size window, const Panel::Glass& glass, float scale, bool with_sidebar, Room room,
               Dividers dividers) {
  const auto scaled = [=](int length) { return static_cast<int>(length * scale); };
  const int bar = std::min(scaled(kBarHeight), window.height / 2);
  const int timeline =
      room.timeline && with_sidebar ? std::min(scaled(kTimelineHeight), window.height / 4) : 0;
  const int height = window.height - bar - timeline;

  const int spare_width = window.width - glass.shown_width();
  int sidebar = scaled(kSidebarWidth);
  if (spare_width >= scaled(kNarrowestSidebar)) sidebar = std::min(sidebar, spare_width);
  if (dividers.sidebar_width > 0) sidebar = scaled(std::max(dividers.sidebar_width, kNarrowestSidebar));
  sidebar = with_sidebar ? std::min(sidebar, window.width * 2 / 3) : 0;
  const int left = window.width - sidebar;

  const int spare_height = height - glass.rows - 2 * scaled(room.margin);
  int dock = with_sidebar ? std::min(scaled(room.dock_height), height / 2) : 0;
  if (spare_height >= dock * 2 / 3) dock = std::min(dock, spare_height);
  if (dock > 0 && dividers.dock_height > 0)
    dock = std::min(scaled(std::max(dividers.dock_height, kLowestDock)), height * 4 / 5);
  const int stage = height - dock;

  const int margin = with_sidebar ? std::min(scaled(room.margin), std::min(left, stage) / 4) : 0;
  return {{0, 0, left, stage},
          {margin, margin, left - 2 * margin, stage - 2 * margin},
          {0, stage, left, bar},
          {0, stage + bar, left, timeline},
          {0, stage + bar + timeline, left, dock},
          {left, 0, sidebar, window.height}};
}

Size first_window_size(Size screen, const Panel::Glass& glass, float scale) {
  const auto scaled = [=](int length) { return static_cast<int>(length * scale); };
  const Size around{scaled(kSidebarWidth + 2 * kChipsMargin), scaled(kBarHeight + kUsualDockHeight)};
  const int wide = glass.shown_width();
  const int zoom = std::max(
      1,
      std::min(std::min(scaled(kLargestFirstZoom.width), screen.width - around.width) / wide,
               std::min(scaled(kLargestFirstZoom.height), screen.height - scaled(kBarHeight)) / glass.rows));
  return {std::min(screen.width, std::max(zoom * wide, scaled(kNarrowestFirstStage)) + around.width),
          std::min(screen.height, std::max(zoom * glass.rows + around.height, scaled(kLowestFirstWindow)))};
}

}  // namespace panelscope::ui
