// The public header, used as a user would.
#include <panelscope/emulator.hpp>

#include "engine/media/codecs/image_file.hpp"
#include "tests/cli/commands.hpp"

namespace panelscope::test {
namespace {

using namespace std::chrono_literals;
using testing::HasSubstr;

Emulator small_emulator(const std::string& panel) {
  return Emulator(panel, {"glass.columns=32", "glass.rows=12"});
}

TEST(Api, PicturesGiveTheFramesThatCaptureGives) {
  const Scratch scratch;
  Emulator lcd = small_emulator("xga-8bit");
  Emulator::Image<std::uint8_t> picture{lcd.width(), lcd.height(), {}};
  for (int i = 0; i < 32 * 12 * 3; ++i) picture.rgb.push_back(static_cast<std::uint8_t>(7 * i));
  for (int frame = 0; frame < 3; ++frame) lcd.push_picture(picture);
  EXPECT_EQ(lcd.frame_count(), 3);
  EXPECT_EQ(lcd.frame(Emulator::View::latched).rgb, picture.rgb);
  EXPECT_FLOAT_EQ(lcd.linear_frame(Emulator::View::latched).rgb[5], 35 / 255.0F);
  EXPECT_EQ(lcd.frame(Emulator::View::light, 3).width, 96);

  lcd.save_frame(scratch.path("in.png"), Emulator::View::latched);
  lcd.save_frame(scratch.path("api.pfm"));
  expect_success({"capture", scratch.path("in.png"), "--set", "glass.columns=32", "--set", "glass.rows=12",
                  "--settle", "2", "-o", scratch.path("cli.pfm")});
  EXPECT_TRUE(scratch.read("api.pfm") == scratch.read("cli.pfm"));
}

TEST(Api, PinsGiveAFrameAndNameTheRuleThatTheyBreak) {
  Emulator first = small_emulator("stn-qvga");
  const auto xck = first.connect("xck");
  const auto d = first.connect("D");
  const auto lp = first.connect("LP");
  const auto yd = first.connect("YD");
  Emulator lcd = std::move(first);
  Emulator::Time time{};
  int frames = 0;
  const auto step = [&](Emulator::Pin pin, int level, Emulator::Time wait) {
    lcd.set(pin, level);
    frames += lcd.push_pins(time += wait) ? 1 : 0;
  };
  for (int line = 0; line < 24; ++line) {
    step(yd, line % 12 == 0 ? 1 : 0, 50us);
    lcd.set(d, line % 12);
    for (int edge = 0; edge < 16; ++edge) step(xck, 1 - edge % 2, 100ns);
    step(lp, 1, 100ns);
    step(lp, 0, 20ns);
  }
  step(d, 0, 50us);
  EXPECT_EQ(frames, 1);
  EXPECT_TRUE(lcd.finish_pins());
  EXPECT_EQ(lcd.frame_count(), 2);
  const auto latched = lcd.frame(Emulator::View::latched);
  for (int pixel = 0; pixel < 32 * 12; ++pixel)
    ASSERT_EQ(latched.rgb[3 * pixel], (pixel / 32 >> (3 - pixel % 4) & 1) * 255) << pixel;

  const auto violations = lcd.violations();
  ASSERT_EQ(violations.size(), 1);
  EXPECT_EQ(violations[0].rule, "tWLPH");
  EXPECT_EQ(violations[0].count, 24);
  EXPECT_DOUBLE_EQ(violations[0].measured, 20e-9);
  EXPECT_THAT(error_of([&] { lcd.push_pins(1s); }), HasSubstr("has ended"));
}

TEST(Api, PinsWithoutAFrameAreNotCleanOnceTheyEndOrTheFrameIsOverdue) {
  for (const bool finished : {true, false}) {
    Emulator lcd = small_emulator("stn-qvga");
    for (const char* pin : {"XCK", "LP", "YD", "D"}) std::ignore = lcd.connect(pin);
    lcd.push_pins(0ms);
    lcd.push_pins(1ms);
    EXPECT_TRUE(lcd.violations().empty());
    EXPECT_THAT(lcd.not_judged(),
                testing::Contains(testing::Field(&Emulator::NotJudged::rule, "no-whole-frame")));
    EXPECT_FALSE(finished ? lcd.finish_pins() : lcd.push_pins(50ms));
    const auto violations = lcd.violations();
    ASSERT_EQ(violations.size(), 1);
    EXPECT_THAT(violations[0].message, HasSubstr("YD, LP, XCK and D never move"));
  }
}

TEST(Api, VideoIsHeldAgainstTheSupply) {
  Emulator lcd("av-wide");
  lcd.set(lcd.connect("VA"), 6900);
  lcd.push_pins(0ms);
  const auto violations = lcd.violations();
  ASSERT_EQ(violations.size(), 1);
  EXPECT_EQ(violations[0].rule, "absolute-maximum");
  EXPECT_DOUBLE_EQ(violations[0].limit, 5.2);
}

TEST(Api, MisuseGetsAMessageThatNamesTheCause) {
  EXPECT_THAT(error_of([] { const Emulator lcd("stn-qvga", {"glass.colums=3"}); }),
              HasSubstr("glass.colums"));
  Emulator lcd = small_emulator("stn-qvga");
  EXPECT_THAT(error_of([&] { std::ignore = lcd.connect("CK"); }), HasSubstr("has no pin CK; it has"));
  const auto d = lcd.connect("D");
  EXPECT_THAT(error_of([&] { lcd.set(d, 16); }), HasSubstr("takes 0 to 15, not 16"));
  EXPECT_THAT(error_of([&] { lcd.push_picture({2, 2, {1, 2, 3}}); }), HasSubstr("3 bytes"));
  EXPECT_THAT(error_of([&] { std::ignore = lcd.frame(Emulator::View::light, 0); }), HasSubstr("scale 0"));
  lcd.push_pins(5ns);
  EXPECT_THAT(error_of([&] { lcd.push_pins(5ns); }), HasSubstr("not later"));
  EXPECT_THAT(error_of([&] { std::ignore = lcd.connect("LP"); }), HasSubstr("before the first push_pins"));
}

}  // namespace
}  // namespace panelscope::test
