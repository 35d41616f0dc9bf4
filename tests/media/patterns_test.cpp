#include "engine/media/patterns/patterns.hpp"

#include <set>

#include "engine/media/open_pictures.hpp"
#include "tests/media/pictures.hpp"
#include "tests/support/scratch.hpp"

namespace panelscope::test {
namespace {

template <class Rule>
void expect_pattern(const std::string& name, const Rule& color_at, std::int64_t frame = 0) {
  EXPECT_EQ(pattern(name, {48, 36}, frame), picture_of(48, 36, color_at)) << name << ", frame " << frame;
}

bool in_middle_third(int x, int y) { return x >= 16 && x < 32 && y >= 12 && y < 24; }

std::string pattern_error(const std::string& name) {
  return error_of([&] { pattern(name, {8, 8}); });
}

TEST(Patterns, EveryExampleOpensAtAnySize) {
  ASSERT_FALSE(all_patterns().empty());
  for (const PatternInfo& info : all_patterns()) {
    EXPECT_TRUE(info.example.starts_with("pattern:" + std::string(info.name)));
    for (const PictureFormat format : {PictureFormat{1, 1}, {2, 300, 2}, {300, 1}, {161, 99}}) {
      const Picture picture = open_pictures(std::string(info.example), format)->picture(1'000'000'000'000);
      EXPECT_EQ(std::pair(picture.width, picture.height), std::pair(format.width, format.height))
          << info.name;
    }
  }
}

TEST(Patterns, GrayAndColorAreFlatInEitherSpelling) {
  expect_pattern("gray:37", [](int, int) { return gray(37); });
  expect_pattern("Grey:255", [](int, int) { return gray(255); });
  expect_pattern("color:fF8001", [](int, int) { return Rgb{255, 128, 1}; });
  expect_pattern("colour:#000010", [](int, int) { return Rgb{0, 0, 16}; });
}

TEST(Patterns, RampRunsEvenlyFromBlackToWhite) {
  expect_pattern("ramp", [](int x, int) { return gray((255 * x + 23) / 47); });
}

TEST(Patterns, StepsAreEvenlySpaced) {
  expect_pattern("steps", [](int x, int) { return gray(x / 3 * 17); });
  expect_pattern("steps:4", [](int x, int) { return gray(x / 12 * 85); });
}

TEST(Patterns, BarsCountDownInGreenRedAndBlue) {
  expect_pattern("bars", [](int x, int) {
    const int bits = 7 - x / 6;
    return Rgb{255 * (bits >> 1 & 1), 255 * (bits >> 2), 255 * (bits & 1)};
  });
}

TEST(Patterns, InversionLightsTheSubpixelsOfOnePolarity) {
  const Rgb magenta{128, 0, 128};
  const Rgb green{0, 128, 0};
  expect_pattern("inversion:frame", [](int, int) { return gray(128); });
  expect_pattern("inversion:line", [](int, int y) { return gray(y % 2 == 0 ? 128 : 0); });
  expect_pattern("inversion:column", [&](int x, int) { return x % 2 == 0 ? magenta : green; });
  expect_pattern("inversion:dot", [&](int x, int y) { return x % 2 == y % 2 ? magenta : green; });
  expect_pattern("inversion:two-line",
                 [&](int x, int y) { return (x % 2 == 0) == (y % 4 < 2) ? magenta : green; });
}

TEST(Patterns, CheckerStartsWhite) {
  expect_pattern("checker", [](int x, int y) { return gray(x % 2 == y % 2 ? 255 : 0); });
  expect_pattern("checker:5", [](int x, int y) { return gray((x % 10 < 5) == (y % 10 < 5) ? 255 : 0); });
}

TEST(Patterns, WindowAndStripesFillTheMiddleThird) {
  expect_pattern("window", [](int x, int y) { return gray(in_middle_third(x, y) ? 0 : 128); });
  expect_pattern("window:200", [](int x, int y) { return gray(in_middle_third(x, y) ? 200 : 128); });
  expect_pattern("stripes", [](int x, int y) { return gray(in_middle_third(x, y) && y % 2 == 0 ? 0 : 255); });
}

TEST(Patterns, BoxMovesRightWrapsRoundAndLeavesNoTrail) {
  const auto box_at = [](int left) {
    return [=](int x, int y) { return gray((x + 48 - left) % 48 < 6 && y >= 15 && y < 21 ? 255 : 0); };
  };
  expect_pattern("box", box_at(16), 2);
  const auto source = open_pictures("pattern:box:5", {48, 36});
  for (int frame = 0; frame < 12; ++frame)
    EXPECT_EQ(source->picture(frame), picture_of(48, 36, box_at(5 * frame % 48))) << frame;
}

TEST(Patterns, NoiseIsStillSeededAndHasEveryValue) {
  const Picture noise = pattern("noise:7", {48, 36});
  EXPECT_EQ(std::set(noise.rgb.begin(), noise.rgb.end()).size(), 256U);
  EXPECT_EQ(pattern("noise:7", {48, 36}, 9), noise);
  EXPECT_NE(pattern("noise:8", {48, 36}), noise);
  // SplitMix64 from 0 gives e220a839..., 6e789e6a... and 06c45d18...
  EXPECT_EQ(pixel(pattern("noise", {1, 1}), 0, 0), (Rgb{0xe2, 0x6e, 0x06}));
}

TEST(Patterns, BinaryNoiseIsHalfOnAndHalfOff) {
  const Picture noise = pattern("binary-noise:3", {100, 100});
  const auto on = std::ranges::count(noise.rgb, 255);
  EXPECT_EQ(on + std::ranges::count(noise.rgb, 0), 30000);
  EXPECT_NEAR(on, 15000, 4 * 87);  // Four standard deviations of sqrt(30000) / 2.
}

TEST(Patterns, AnUnknownNameGetsTheNearest) {
  EXPECT_EQ(pattern_error("tescard"),
            "pattern:tescard: no pattern is named 'tescard'; did you mean 'testcard'?");
  EXPECT_THAT(pattern_error(""), testing::HasSubstr("name a pattern: testcard, gray"));
}

TEST(Patterns, ABadArgumentGetsTheRuleAndAnExample) {
  for (const std::string name : {"gray", "gray:", "gray:256", "gray:-1", "gray:1.5", "gray:1:2"}) {
    EXPECT_EQ(pattern_error(name),
              "pattern:" + name + ": the level must be a whole number from 0 to 255, as in pattern:gray:128");
  }
  for (const char* name : {"color", "color:fff", "color:12345g", "color:-12345"})
    EXPECT_THAT(pattern_error(name), testing::HasSubstr("six hexadecimal digits")) << name;
  EXPECT_THAT(pattern_error("inversion:row"), testing::HasSubstr("frame, line, column, dot or two-line"));
  EXPECT_THAT(pattern_error("ramp:3"), testing::HasSubstr("takes no argument"));
  EXPECT_THAT(pattern_error("steps:1"), testing::HasSubstr("from 2 to 256"));
  EXPECT_THAT(pattern_error("checker:0"), testing::HasSubstr("from 1 to 4096"));
}

}  // namespace
}  // namespace panelscope::test
