// The Probe and Chips tabs under the real mouse and keys, in this process so that the state can be read.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include "engine/ui/platform/live.hpp"
#include "tests/support/rig.hpp"
#include "tests/ui/desktop.hpp"

namespace panelscope::test {
namespace {

class ProbeWindow : public testing::Test {
 protected:
  void run_until(const std::function<bool()>& condition) {
    for (int frame = 0; frame < 600 && !condition(); ++frame) run(1);
  }
  void run(int frames) { window.run(bench.times.frames() + frames); }

  void click(ui::Point on_glass) {
    run(4);
    const ui::Point place = bench.look.camera.placement().in_window(on_glass);
    desktop.xdotool(
        fmt::format("search --name panelscope mousemove --window %1 {:.0f} {:.0f}", place.x, place.y));
    run(4);
    desktop.xdotool("click 1");
    run(4);
  }

  Desktop desktop{{1280, 720}};
  /// With so large a storage capacitor, all of a Vcom error is DC across the crystal.
  ui::LiveWindow window{
      {.origin = {panel_with("xga-8bit", {"glass.columns=40", "glass.rows=30", "pixel.storage_pf=5",
                                          "vcom.level_v=5.9", "vcom.offset_mv=300"})},
       .input = "pattern:gray:128"}};
  // The test also stands in for the tab buttons and sliders.
  ui::Workbench& bench = const_cast<ui::Workbench&>(window.bench());
};

TEST_F(ProbeWindow, AClickProbesThatSubpixelAndTheScopeFollowsVcom) {
  click({10.5, 7.5});
  run_until([&] { return bench.navigation.tab == "Probe"; });
  ASSERT_EQ(bench.inspection.probe(), (Subpixel{31, 7}));
  EXPECT_EQ(bench.inspection.chips().column_driver({31, 7}).pin_of(31), "YO11");
  run(2);
  EXPECT_EQ(bench.inspection.scope()->latest().write->output.sample, 128);
  const Volts before = bench.inspection.scope()->reading().dc_v;

  bench.editor.change("vcom.offset_mv", "0");
  run(30);
  EXPECT_LT(before, -0.15);
  EXPECT_NEAR(bench.inspection.scope()->reading().dc_v - before, 0.3, 0.03);

  desktop.xdotool("key bracketright Prior");
  run_until([&] { return bench.inspection.probe().row == 6; });
  EXPECT_EQ(bench.inspection.probe(), (Subpixel{32, 6}));
}

TEST_F(ProbeWindow, AClickBesideTheGlassPicksTheGateDriverOfThatRow) {
  bench.navigation.tab = "Chips";
  run(4);
  click({-12 * bench.look.camera.placement().viewport.pitch_x, 20.5});
  run_until([&] { return bench.inspection.on_row_driver; });
  EXPECT_TRUE(bench.inspection.on_row_driver);
  EXPECT_EQ(bench.inspection.probe().row, 20);
}

TEST_F(ProbeWindow, EveryFamilyShowsEqualLatchesForAFlatPictureAndItsOwnPins) {
  bench.subject.open_input("pattern:gray:255");
  for (const std::string name : {"vga-6bit", "av-delta", "cstn-vga"}) {
    bench.subject.open_panel(desktop.folder.write(
        "small.toml", "format = 1\nextends = \"" + name +
                          "\"\nglass.columns = 64\nglass.rows = 48\ncell.gamma1_mpas = 20\n"));
    for (const char* tab : {"Probe", "Chips", "Chips", "Limits", "Pins"}) {
      bench.navigation.tab = tab;
      bench.inspection.on_row_driver = !bench.inspection.on_row_driver;
      run(2);
    }
    const auto& pins = bench.logic.follow(bench.inspection.probe().row);
    run_until([&] { return !pins.running(); });
    EXPECT_EQ(pins.result().value().signals.front().pin, module_pins(bench.playback.panel()).front()) << name;
    const std::vector<int>& samples = bench.inspection.latches().value().samples;
    EXPECT_EQ(samples.size(), 192) << name;
    EXPECT_GT(std::ranges::count(samples, samples[100]), 150) << name;
  }
}

}  // namespace
}  // namespace panelscope::test
