#include <gtest/gtest.h>

#include "engine/base/color.hpp"
#include "tests/glass/shown.hpp"

namespace panelscope::test {
namespace {

TEST(Views, PolarityFollowsEachSchemeAndReversesEachFrame) {
  struct Scheme {
    const char* panel;
    std::string name;
    int dots;  ///< Between changes of sign; 0 for none.
    int rows;
  };
  for (const Scheme& scheme : {Scheme{"xga-8bit", "dot", 1, 1},
                               {"xga-6bit", "two-line", 1, 2},
                               {"xga-8bit", "column", 1, 0},
                               {"vga-6bit", "line", 0, 1},
                               {"av-wide", "frame", 0, 0},
                               {"vga-6bit", "none", 0, 0},
                               {"cstn-qvga", "n-line", 0, 13}}) {
    SCOPED_TRACE(scheme.name);
    const Panel panel = panel_with(scheme.panel, {"glass.rows=40", "timing.inversion=" + scheme.name});
    Simulator simulator(backend(), panel);
    simulator.step(flat(panel, 128));
    const float earlier = values_of(simulator, View::polarity).rgb[0];
    simulator.step(flat(panel, 128));
    const FloatImage signs = values_of(simulator, View::polarity);
    EXPECT_EQ(signs.rgb[0] * earlier, scheme.name == "none" ? 1 : -1);
    for (int y = 0; y < signs.height; ++y) {
      for (int dot = 0; dot < panel.dots(); ++dot) {
        const int changes = dot * scheme.dots + (scheme.rows == 0 ? 0 : y / scheme.rows);
        ASSERT_EQ(signs.row(y)[dot] * signs.rgb[0], changes % 2 == 0 ? 1 : -1) << dot << ", " << y;
      }
    }
  }
}

TEST(Views, MeanFlickerDcAndErrorFollowFromTwoFramesOfLightAndVoltage) {
  const Panel panel =
      narrow("vga-6bit", {"timing.inversion=frame", "vcom.offset_mv=200", "target.gamma=1.8"});
  Simulator simulator(backend(), panel);
  simulator.settle(flat(panel, 130));
  const Area block{10, 100, 2, 4};
  const auto luminance_of = [&](View view, Area area) {
    const FloatImage light = values_of(simulator, view);
    return luminance(mean_of(light, area, 0), mean_of(light, area, 1), mean_of(light, area, 2));
  };
  const auto value_of = [&](View view) { return mean_of(values_of(simulator, view), block); };
  const double first = luminance_of(View::light, block);
  const Volts first_v = value_of(View::voltage);
  simulator.step(flat(panel, 130));
  const double second = luminance_of(View::light, block);
  const double mean = (first + second) / 2;

  EXPECT_NEAR(luminance_of(View::mean, block), mean, 1e-4);
  EXPECT_NEAR(value_of(View::flicker), 100 * std::abs(first - second) / mean, 0.1);
  EXPECT_NEAR(value_of(View::dc), (first_v + value_of(View::voltage)) / 2, 1e-3);
  EXPECT_NEAR(value_of(View::error), lightness(mean) - lightness(std::pow(130 / 255.0, 1.8)), 0.1);
}

TEST(Views, RaisingVcomLowersTheDcByAsMuch) {
  const auto dc_at = [](const std::string& offset) {
    const Panel panel = narrow("xga-8bit", {offset});
    return mean_of(at_rest(panel, flat(panel, 255), View::dc), {8, 100, 8, 8});
  };
  EXPECT_NEAR(dc_at("vcom.offset_mv=100") - dc_at("vcom.offset_mv=0"), -0.1, 0.01);
}

TEST(Views, MapsAreDrawnInTheColoursOfTheirScale) {
  const Panel panel = narrow("vga-6bit", {"timing.inversion=frame", "vcom.offset_mv=80"});
  Simulator simulator(backend(), panel);
  simulator.settle(flat(panel, 128));
  for (const View view : {View::flicker, View::polarity, View::voltage, View::dc, View::error}) {
    const MapScale scale = *map_scale(view, panel);
    const FloatImage values = values_of(simulator, view);
    double value = (values.at(9, 9, 0) + values.at(9, 9, 1) + values.at(9, 9, 2)) / 3;
    if (view == View::voltage) value = std::abs(value);
    const double along = std::clamp(4 * (value - scale.low) / (scale.high - scale.low), 0.0, 4.0);
    const int below = std::min(static_cast<int>(along), 3);
    const Picture drawn = picture_of(simulator, view);
    for (int channel = 0; channel < 3; ++channel) {
      const auto stop = [&](int index) -> double { return scale.colors[index] >> (16 - 8 * channel) & 0xFF; };
      EXPECT_NEAR(drawn.at(9, 9, channel), std::lerp(stop(below), stop(below + 1), along - below), 1)
          << kViewNames[view];
    }
  }
}

/// The strongest colour at each of the first pixels of an image row.
std::string colours_along(const Picture& picture, int y, int first, int count) {
  std::string letters;
  for (int x = first; x < first + count; ++x) {
    const auto rgb = picture.row(y).subspan(3 * x, 3);
    letters += "RGB"[std::ranges::max_element(rgb) - rgb.begin()];
  }
  return letters;
}

Picture white_at_scale(const std::string& name, int scale) {
  Simulator simulator(backend(), panel_with(name, {"glass.columns=8", "glass.rows=8"}));
  simulator.settle(flat(simulator.panel(), 255));
  return picture_of(simulator, View::light, scale);
}

TEST(Subpixels, StripesRunRedGreenBlueBetweenDarkLines) {
  const Picture picture = white_at_scale("xga-8bit", 12);
  ASSERT_EQ(std::pair(picture.width, picture.height), std::pair(96, 96));
  for (const int y : {5, 17}) EXPECT_EQ(colours_along(picture, y, 12, 12), "RRRRGGGGBBBB");
  EXPECT_LT(picture.at(19, 5, 1), 0.8 * picture.at(17, 5, 1));
  EXPECT_LT(picture.at(17, 11, 1), 0.5 * picture.at(17, 5, 1));
}

TEST(Subpixels, OddRowsOfADeltaLieHalfADotAside) {
  const Picture picture = white_at_scale("av-delta", 6);
  ASSERT_EQ(std::pair(picture.width, picture.height), std::pair(96, 48));
  // Each dot lies below the middle of the two other colours.
  EXPECT_EQ(colours_along(picture, 2, 12, 14), "RRRRGGGGBBBBRR");
  EXPECT_EQ(colours_along(picture, 8, 12, 14), "GGBBBBRRRRGGGG");
}

TEST(Viewport, ShrunkImageIsTheMeanOfWhatItCovers) {
  const Panel panel = narrow("xga-8bit", {"glass.rows=80"});
  Simulator simulator(backend(), panel);
  simulator.settle(noise(panel, 1), 4);
  const FloatImage whole = values_of(simulator, View::light);
  // Enlarged like this, the glass has whole pixels in each footprint.
  constexpr int kFine = 10;
  FloatImage fine(kFine * whole.width, kFine * whole.height);
  for (int y = 0; y < fine.height; ++y) {
    for (int x = 0; x < fine.width; ++x) fine.at(x, y, 1) = whole.at(x / kFine, y / kFine, 1);
  }
  for (const Area first :
       {Area{0, 0, 11, 11}, {60, 20, 30, 20}, {3, 7, 47, 19}, {0, 0, 6, 12}, {0, 0, 13, 10}}) {
    const FloatImage shrunk = simulator.glass().light(
        View::light, {(fine.width - first.left) / first.width, (fine.height - first.top) / first.height,
                      1.0 * first.left / kFine, 1.0 * first.top / kFine, 1.0 * first.width / kFine,
                      1.0 * first.height / kFine});
    for (int y = 0; y < shrunk.height; ++y) {
      for (int x = 0; x < shrunk.width; ++x) {
        const Area covered{first.left + x * first.width, first.top + y * first.height, first.width,
                           first.height};
        ASSERT_NEAR(shrunk.at(x, y, 1), mean_of(fine, covered), 1e-4)
            << first.width << ": " << x << ", " << y;
      }
    }
  }
}

}  // namespace
}  // namespace panelscope::test
