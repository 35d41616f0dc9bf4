// The window within the test's process, for events that xdotool cannot make and state that it cannot see.
#include "engine/ui/platform/live.hpp"

#include <SDL.h>
#include <gmock/gmock.h>

#include "engine/loader/panel_file.hpp"
#include "engine/media/codecs/image_file.hpp"
#include "engine/ui/model/trace/command_log.hpp"
#include "tests/support/rig.hpp"
#include "tests/ui/desktop.hpp"

namespace panelscope::test {
namespace {

class Live : public testing::Test {
 protected:
  void drop(const std::string& path) {
    SDL_Event event{};
    event.drop.type = SDL_DROPFILE;
    event.drop.file = SDL_strdup(path.c_str());
    send(event);
  }

  void press(SDL_Keycode key) {
    SDL_Event event{};
    event.key.type = SDL_KEYDOWN;
    event.key.keysym.sym = key;
    send(event);
  }

  void send(SDL_Event event) {
    SDL_PushEvent(&event);
    window.run(bench.times.frames() + 1);
  }

  Desktop desktop{{1280, 720}};
  ui::LiveWindow window{{.origin = {panel_with("vga-6bit", {"glass.columns=160", "glass.rows=120"})}}};
  const ui::Workbench& bench = window.bench();
};

TEST_F(Live, ADroppedPictureBecomesTheInput) {
  Picture picture(160, 120);
  std::ranges::fill(picture.rgb, 255);
  const std::string path = desktop.folder.write("white.png", encode_png(picture));
  drop(path);
  EXPECT_EQ(bench.playback.input_name(), path);
  window.run(20);
  EXPECT_GT(window.screenshot().at(300, 300, 1), 230);
}

TEST_F(Live, ADroppedPanelOutsideItsLimitsRunsWithAWarning) {
  EXPECT_THAT(bench.editor.warnings(), testing::IsEmpty());
  drop(desktop.folder.write("hot.TOML", "format = 1\nextends = \"vga-6bit\"\nsource.supply_v = 7\n"));
  EXPECT_EQ(bench.playback.panel().source.supply_v, 7);
  EXPECT_THAT(bench.editor.warnings(), testing::Contains(testing::Field(&Violation::measured, 7)));
  EXPECT_FALSE(bench.requests.message().error);
}

TEST_F(Live, ABrokenFileGivesAMessageAndTheOldPanelGoesOn) {
  const Panel before = bench.playback.panel();
  for (const char* name : {"broken.toml", "broken.png"}) {
    drop(desktop.folder.write(name, "neither a panel nor a picture"));
    EXPECT_TRUE(bench.requests.message().error);
    EXPECT_THAT(bench.requests.message().text, testing::HasSubstr(name));
  }
  EXPECT_TRUE(bench.playback.panel() == before);
  EXPECT_EQ(bench.playback.input_name(), kDemoInput);
  EXPECT_EQ(bench.playback.frame(), 1);
}

TEST_F(Live, KeysChangeVcomAndInversionAndRevertThem) {
  press(SDLK_UP);
  press(SDLK_i);
  EXPECT_EQ(bench.playback.panel().vcom.offset_mv, 10);
  EXPECT_EQ(bench.playback.panel().timing.inversion, Inversion::frame);
  press(SDLK_r);
  EXPECT_EQ(bench.playback.panel().vcom.offset_mv, 0);
  EXPECT_EQ(bench.playback.panel().timing.inversion, Inversion::line);
}

TEST_F(Live, ADroppedDriverChoosesItsModuleAndSetsItsRegisters) {
  drop(desktop.folder.write("driver.py",
                            "def init(self):\n  self.write_cmd(0x11)\n  sleep_ms(120)\n"
                            "  self.write_cmd(0xC5, 0x3E, 0x28)\n  self.write_cmd(0xB6, 0x08, 0x82, 0x27)\n"
                            "  self.write_cmd(0x29)\n"));
  EXPECT_EQ(bench.playback.panel().name, "ili9341-240x320");
  // VCOMH is 4.25 V and VCOML -1.5 V.
  EXPECT_NEAR(bench.playback.panel().vcom.swing_v, 5.75, 1e-9);
}

TEST(LiveController, ComparesTwoStartUpsAndListsATracesCommands) {
  Desktop desktop{{1280, 720}};
  desktop.folder.write("negative.txt", "11\ndelay 120\nBB 21\n29\n");
  desktop.open("pattern:gray:255 -p st7789-135x240 --view latched --compare-init negative.txt");
  Picture white(100, 100);
  std::ranges::fill(white.rgb, 255);
  desktop.await("white glass on the left, and black on the right", [&] {
    const Picture screen = desktop.screenshot();
    const auto left = find_picture(screen, white);
    return left && screen.at(static_cast<int>(left->x) + 250, static_cast<int>(left->y) + 50, 1) == 0;
  });
  EXPECT_EQ(desktop.quit().status, 0);

  const std::string trace = desktop.folder.path("bus.vcd");
  run_panelscope({"trace", "pattern:ramp", "-p", "st7789-135x240", "--set", "glass.rows=8", "-o", trace});
  const ui::CommandLog log = ui::trace_log(panel_with("st7789-135x240"), trace, {});
  ASSERT_GT(log.rows.size(), 3);
  EXPECT_EQ(log.rows[0].text.name + log.rows[1].text.name, "RESSLPOUT");
  EXPECT_NEAR(to_seconds(log.rows[2].time - log.rows[1].time), 0.12, 1e-5);
  EXPECT_EQ(log.rows[2].text.fields, "VCOMS=33 (0.925 V)");
}

TEST_F(Live, EveryBuiltInPanelRunsWithItsControls) {
  for (const std::string& name : builtin_panel_names()) {
    // Small, and quick to settle.
    drop(desktop.folder.write("small.toml",
                              "format = 1\nextends = \"" + name +
                                  "\"\nglass.columns = 64\nglass.rows = 48\ncell.gamma1_mpas = 20\n"));
    EXPECT_EQ(bench.requests.message().text, "") << name;
    EXPECT_EQ(bench.playback.panel().source.chip, load_panel(name).source.chip);
  }
}

}  // namespace
}  // namespace panelscope::test
