// The public header's calls for a controller, and the example that uses them.
#include <panelscope/emulator.hpp>

#include "engine/media/codecs/image_file.hpp"
#include "tests/cli/commands.hpp"

namespace panelscope::test {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;
using testing::Field;

void wake(Emulator& lcd) {
  lcd.command(0x11);
  lcd.wait(5ms);
  lcd.command(0x3A, {0x55});
  lcd.command(0x21);
  lcd.command(0x29);
}

TEST(FirmwareExample, IsCleanAndItsSquareShowsInTheLight) {
  const Scratch scratch;
  const Outcome outcome = run_shell(shell_word(FIRMWARE_PROGRAM) + " " + shell_word(scratch.path("lcd.png")));
  ASSERT_EQ(outcome.status, 0) << outcome.out << outcome.err;
  const Picture light = read_picture(scratch.path("lcd.png"));
  const auto red_over_blue = [&](int x, int y) {
    return light.rgb[3 * (135 * y + x)] - light.rgb[3 * (135 * y + x) + 2];
  };
  EXPECT_GT(red_over_blue(30, 40), 100);
  EXPECT_LT(red_over_blue(100, 200), -100);
}

TEST(Api, WholeWordsAndPinsReachTheSameController) {
  Emulator lcd("st7789-240x240", {"glass.columns=8", "glass.rows=8"});
  const auto sck = lcd.connect("SCL");
  const auto mosi = lcd.connect("SDA");
  const auto dc = lcd.connect("DC");
  wake(lcd);
  lcd.command(0x2A, {0, 0, 0, 7});
  lcd.command(0x2C);
  const std::vector<std::uint16_t> green(63, 0x07E0);
  lcd.write_pixels(green.data(), green.size());
  lcd.set(dc, 1);
  for (int edge = 0; edge < 32; ++edge) {
    lcd.set(mosi, edge < 10 ? 1 : 0);
    lcd.set(sck, edge % 2);
    lcd.push_pins(lcd.now() + 10ns);
  }
  lcd.finish_pins();
  const auto frame = lcd.frame(Emulator::View::latched);
  EXPECT_THAT(std::span(frame.rgb).subspan(3 * 62, 2), ElementsAre(4, 255));
  EXPECT_THAT(std::span(frame.rgb).last(3), ElementsAre(251, 0, 0));
  EXPECT_THAT(lcd.violations(), testing::Contains(Field(&Emulator::Violation::rule, "tSCYCW")));
  lcd.waive("clock");
  EXPECT_THAT(lcd.violations(), testing::IsEmpty());
}

TEST(Api, AControllerScansWhileTimePassesAndTeKeepsItsBeat) {
  Emulator lcd("st7789-240x240", {"glass.columns=8", "glass.rows=8"});
  const auto te = lcd.connect("TE");
  wake(lcd);
  lcd.command(0x35, {0});
  std::vector<Emulator::Time> rises;
  for (std::uint32_t before = 0; rises.size() < 3 && lcd.now() < 1s; lcd.wait(7us)) {
    if (std::exchange(before, lcd.get(te)) < lcd.get(te)) rises.push_back(lcd.now());
  }
  ASSERT_EQ(rises.size(), 3);
  // 344 lines of 49 us.
  EXPECT_NEAR((rises[2] - rises[1]) / 1.0us, 344 * 49, 7);
  EXPECT_EQ(lcd.frame_count(), 2);
}

TEST(Api, AShortWaitIsAViolationAndOtherPanelsTakeNoCommands) {
  Emulator lcd("ili9341-240x320", {"glass.columns=8", "glass.rows=8"});
  lcd.command(0x11);
  lcd.wait(4ms);
  lcd.command(0x29);
  EXPECT_THAT(lcd.violations(), ElementsAre(Field(&Emulator::Violation::rule, "wait-after-slpout")));
  EXPECT_THAT(error_of([] { Emulator("stn-qvga").command(0x11); }), testing::HasSubstr("has no controller"));
}

}  // namespace
}  // namespace panelscope::test
