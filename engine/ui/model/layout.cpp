#include "engine/ui/model/layout.hpp"

#include <algorithm>

namespace panelscope::ui {
namespace {

// In the pixels of an ordinary screen.
constexpr int kSidebarWidth = 340;
constexpr int kNarrowestSidebar = 256;  // What XGA leaves of 1280.
constexpr int kBarHeight = 40;
constexpr int kMargin = 12;
constexpr int kLowestFirstWindow = 780;
constexpr Size kLargestFirstZoom{1024, 800};

}  // namespace

Layout lay_out(Size window, const Panel::Glass& glass, float scale, bool with_sidebar, Room room) {
  const auto scaled = [=](int length) { return static_cast<int>(length * scale); };
  const int bar = std::min(scaled(kBarHeight), window.height / 2);
  const int spare = window.width - glass.shown_width();
  int sidebar = scaled(kSidebarWidth);
  if (spare >= scaled(kNarrowestSidebar) && glass.rows <= window.height - bar)
    sidebar = std::min(sidebar, spare);
  sidebar = with_sidebar ? std::min(sidebar, window.width * 2 / 3) : 0;
  const int left = window.width - sidebar;
  const int dock = with_sidebar ? std::min(scaled(room.dock_height), (window.height - bar) / 2) : 0;
  const int stage = window.height - bar - dock;
  const int margin = with_sidebar ? std::min(scaled(room.margin), std::min(left, stage) / 4) : 0;
  return {{0, 0, left, stage},
          {margin, margin, left - 2 * margin, stage - 2 * margin},
          {0, stage, left, bar},
          {0, stage + bar, left, dock},
          {left, 0, sidebar, window.height}};
}

Size first_window_size(Size screen, const Panel::Glass& glass, float scale) {
  const auto scaled = [=](int length) { return static_cast<int>(length * scale); };
  const Size around{scaled(kSidebarWidth + 2 * kMargin), scaled(kBarHeight + 2 * kMargin)};
  const int wide = glass.shown_width();
  const int zoom = std::max(
      1, std::min(std::min(scaled(kLargestFirstZoom.width), screen.width - around.width) / wide,
                  std::min(scaled(kLargestFirstZoom.height), screen.height - around.height) / glass.rows));
  return {std::min(screen.width, std::max(zoom * wide, scaled(640)) + around.width),
          std::min(screen.height, std::max(zoom * glass.rows + around.height, scaled(kLowestFirstWindow)))};
}

}  // namespace panelscope::ui
