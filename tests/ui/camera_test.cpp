#include "engine/ui/model/camera.hpp"

#include <gtest/gtest.h>

#include "engine/ui/model/layout.hpp"

namespace panelscope::ui {
namespace {

constexpr Panel::Glass kXga{1024, 768};

Camera camera_on(const Panel::Glass& glass, Rect area) {
  Camera camera;
  camera.frame(glass, area);
  return camera;
}

TEST(Camera, TakesTheLargestWholeZoomThatFits) {
  const Placement placement = camera_on({320, 240}, {0, 0, 1000, 800}).placement();
  EXPECT_EQ(placement.target, (Rect{20, 40, 960, 720}));
  EXPECT_FALSE(placement.viewport.subpixels);
}

TEST(Camera, WidePixelsKeepTheirShape) {
  EXPECT_EQ(camera_on({160, 234, 2}, {0, 0, 640, 1000}).placement().target, (Rect{0, 266, 640, 468}));
}

TEST(Camera, NearlySquarePixelsStayWholeUntilTheirSubpixelsShow) {
  EXPECT_EQ(camera_on({100, 100, 1.076}, {0, 0, 200, 200}).placement().target.width, 200);
  EXPECT_EQ(camera_on({100, 100, 1.076}, {0, 0, 2000, 1000}).placement().target.width, 1076);
  EXPECT_EQ(camera_on({100, 100, 1.5}, {0, 0, 200, 200}).placement().target.width, 150);
}

TEST(Camera, ShrinksOnlyGlassThatCannotFit) {
  EXPECT_EQ(camera_on(kXga, {0, 0, 1024, 768}).placement().zoom, 1);
  const Placement placement = camera_on(kXga, {0, 0, 512, 768}).placement();
  EXPECT_EQ(placement.target, (Rect{0, 192, 512, 384}));
  EXPECT_EQ(placement.viewport.pitch_x, 2);
}

TEST(Camera, PansAtZoomOneOrShrinksByAWholeNumberUntilItIsAskedToFit) {
  Camera camera = camera_on(kXga, {0, 0, 1026, 728});
  EXPECT_EQ(camera.placement().zoom, 1);
  EXPECT_EQ(camera.placement().viewport.top, 20);
  camera.pan({0, 15});
  camera.frame(kXga, {0, 0, 1026, 728});
  EXPECT_EQ(camera.placement().viewport.top, 5);
  camera.frame(kXga, {0, 0, 1026, 458});
  EXPECT_EQ(camera.placement().viewport.pitch_x, 2);
  camera.fit();
  EXPECT_EQ(camera.placement().target.height, 458);
}

TEST(Layout, TheDockGivesWayToAllOfXgaOnAFullHdScreenWithATaskBar) {
  const Layout layout =
      lay_out(first_window_size({1920, 1010}, kXga, 1), kXga, 1, true, {.dock_height = 270});
  EXPECT_EQ(camera_on(kXga, layout.glass).placement().target.height, 768);
  EXPECT_GE(layout.dock.height, 200);
}

TEST(Camera, ZoomKeepsWhatIsUnderTheCursor) {
  Camera camera = camera_on(kXga, {0, 0, 1024, 768});
  const Point cursor{700, 200};
  camera.zoom_by(4, cursor);
  const Placement placement = camera.placement();
  EXPECT_EQ(placement.zoom, 6);
  EXPECT_TRUE(placement.viewport.subpixels);
  EXPECT_NEAR(placement.on_glass(cursor).x, 700, 1e-9);
  EXPECT_NEAR(placement.on_glass(cursor).y, 200, 1e-9);
}

TEST(Camera, PanningStopsAtTheEdgeAndComesStraightBack) {
  Camera camera = camera_on(kXga, {0, 0, 800, 600});
  camera.set_zoom(2);
  camera.pan({-9000, 9000});
  EXPECT_EQ(camera.placement().viewport.left, 1024 - 400);
  EXPECT_EQ(camera.placement().viewport.top, 0);
  camera.pan({10, 0});
  EXPECT_EQ(camera.placement().viewport.left, 1024 - 405);
}

TEST(Layout, AFirstWindowOnADenseScreenIsTwiceAsLargeInAllItsParts) {
  const Size size = first_window_size({3840, 2160}, kXga, 2);
  const Layout layout = lay_out(size, kXga, 2, true);
  EXPECT_EQ(camera_on(kXga, layout.glass).placement().zoom, 2);
  EXPECT_EQ(layout.sidebar.width, 2 * lay_out({1920, 1080}, kXga, 1, true).sidebar.width);
}

TEST(Layout, TheSmallestWindowStillHasRoomForGlass) {
  EXPECT_FALSE(lay_out({1, 1}, kXga, 4, true).glass.empty());
}

}  // namespace
}  // namespace panelscope::ui
