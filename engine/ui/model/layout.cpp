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
/// That of most built-in panels, so that the window still suits after another is picked.
constexpr Size kUsualGlass{1024, 768};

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
  return {std::min(screen.width, std::max(glass.shown_width(), scaled(kUsualGlass.width)) +
                                     scaled(kSidebarWidth + 2 * kChipsMargin)),
          std::min(screen.height,
                   std::max(glass.rows, scaled(kUsualGlass.height)) + scaled(kBarHeight + kUsualDockHeight))};
}

}  // namespace panelscope::ui
