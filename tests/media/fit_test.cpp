#include "engine/media/source/fit.hpp"

#include "tests/media/pictures.hpp"

namespace panelscope::test {
namespace {

TEST(Fit, APictureOfThePanelsSizePassesUnchangedEvenOnWidePixels) {
  const Picture noise = pattern("noise", {40, 30});
  EXPECT_EQ(fit_picture(noise, {40, 30, 2}), noise);
  EXPECT_EQ(still_picture(noise, {40, 30})->picture(5), noise);
}

TEST(Fit, AWidePictureGetsBlackAboveAndBelow) {
  EXPECT_EQ(still_picture(flat(200, 50, 90), {40, 30})->picture(0),
            picture_of(40, 30, [](int, int y) { return gray(y >= 10 && y < 20 ? 90 : 0); }));
}

TEST(Fit, ASquareTakesHalfAsManyColumnsOfDoubleWidth) {
  EXPECT_EQ(fit_picture(flat(7, 7, 200), {40, 20, 2}),
            picture_of(40, 20, [](int x, int) { return gray(x >= 15 && x < 25 ? 200 : 0); }));
}

TEST(Fit, APictureThatOnlyNeedsBordersStaysSharp) {
  const Picture noise = pattern("noise", {40, 20});
  EXPECT_EQ(fit_picture(noise, {40, 30}), picture_of(40, 30, [&](int x, int y) {
              return y >= 5 && y < 25 ? pixel(noise, x, y - 5) : gray(0);
            }));
}

TEST(Fit, ShrinkingAveragesLight) {
  // Half of white's light is sRGB 187.5.
  EXPECT_NEAR(fit_picture(pattern("checker", {160, 120}), {40, 30}).at(20, 15, 1), 187.5, 1);
}

TEST(Fit, AFlatPictureOfAnyShapeKeepsItsLevel) {
  for (const int width : {1, 2, 63, 65, 997, 65535}) {
    for (const int height : {1, 3, 49})
      EXPECT_EQ(fit_picture(flat(width, height, 77), {65, 49}).at(32, 24, 0), 77) << width << 'x' << height;
  }
}

}  // namespace
}  // namespace panelscope::test
