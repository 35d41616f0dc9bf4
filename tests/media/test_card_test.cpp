#include <set>

#include "engine/media/open_pictures.hpp"
#include "tests/media/pictures.hpp"

namespace panelscope::test {
namespace {

constexpr std::array<PictureFormat, 4> card_formats{{{160, 234, 2}, {320, 240}, {640, 240}, {1024, 768}}};

bool share_a_patch(const Picture& a, const Picture& b, int side) {
  const auto same_from = [&](int left, int top) {
    for (int i = 0; i < side * side; ++i) {
      if (pixel(a, left + i % side, top + i / side) != pixel(b, left + i % side, top + i / side))
        return false;
    }
    return true;
  };
  for (int top = 0; top + side <= a.height; ++top) {
    for (int left = 0; left + side <= a.width; ++left) {
      if (same_from(left, top)) return true;
    }
  }
  return false;
}

TEST(TestCard, AFrameDoesNotDependOnThoseBeforeIt) {
  for (const PictureFormat& format : card_formats) {
    const auto played = open_pictures("pattern:testcard", format);
    for (int frame = 0; frame < 333; ++frame) played->picture(frame);
    EXPECT_TRUE(played->picture(333) == pattern("testcard", format, 333)) << format.width;
  }
}

TEST(TestCard, EveryFrameMoves) {
  const auto card = open_pictures("pattern:testcard", card_formats[0]);
  for (int frame = 0; frame < 130; ++frame) {
    const Picture before = card->picture(frame);
    EXPECT_FALSE(card->picture(frame + 1) == before) << frame;
  }
}

TEST(TestCard, HoldsTheInversionPatternsInPhaseWithTheWholeScreenOnes) {
  for (const PictureFormat& format : card_formats) {
    const Picture card = pattern("testcard", format);
    for (const std::string scheme : {"dot", "line", "column"})
      EXPECT_TRUE(share_a_patch(card, pattern("inversion:" + scheme, format), 16)) << scheme << format.width;
  }
}

TEST(TestCard, AtXgaHasEveryLevelOfGreyRedGreenAndBlueAndIsAQuarterMidGrey) {
  const Picture card = pattern("testcard", {1024, 768});
  std::set<Rgb> colors;
  int mid_grey = 0;
  for (int y = 0; y < card.height; ++y) {
    for (int x = 0; x < card.width; ++x) {
      colors.insert(pixel(card, x, y));
      if (pixel(card, x, y) == gray(128)) ++mid_grey;
    }
  }
  for (int level = 0; level < 256; ++level) {
    for (const Rgb& color : {gray(level), Rgb{level, 0, 0}, Rgb{0, level, 0}, Rgb{0, 0, level}})
      EXPECT_TRUE(colors.contains(color)) << level;
  }
  EXPECT_GT(mid_grey, 1024 * 768 / 4);
}

TEST(TestCard, TheSceneIsRoundOnTheGlass) {
  for (const PictureFormat& format : card_formats) {
    const Picture card = pattern("testcard", format);
    const auto coloured = [&](int x, int y) { return card.at(x, y, 0) != card.at(x, y, 2); };
    const int x = format.width / 2;
    const int y = format.height * 11 / 24;
    const auto reach = [&](int dx, int dy) {
      // Inwards from the grey ground around the scene, whose radius is a quarter of the height.
      int steps = static_cast<int>(format.height * 0.28 / (dx == 0 ? 1 : format.pixel_aspect));
      while (steps > 0 && !coloured(x + steps * dx, y + steps * dy)) --steps;
      return steps;
    };
    const int height = reach(0, -1) + reach(0, 1);
    EXPECT_NEAR(height, format.height / 2.0, 3);
    EXPECT_NEAR(format.pixel_aspect * (reach(-1, 0) + reach(1, 0)), height, 2 * format.pixel_aspect);
  }
}

}  // namespace
}  // namespace panelscope::test
