// The gallery, A/B, jobs and saving: first on the Workbench alone, then in a window with real mouse and keys.
#include <gmock/gmock.h>

#include "engine/base/color.hpp"
#include "engine/loader/panel_file.hpp"
#include "tests/ui/desktop.hpp"
#include "tests/ui/rigged_bench.hpp"

namespace panelscope::test {
namespace {

using Against = ui::Comparison::Against;

class Bench : public testing::Test, protected RiggedBench {
 protected:
  Bench()
      : RiggedBench(ui::LiveOptions{
            {panel_with("vga-6bit", {"glass.columns=96", "glass.rows=64", "vcom.offset_mv=200"})}}) {}

  Picture side_a() {
    return bench.playback.glass().picture(View::light, Viewport::whole(bench.playback.panel()));
  }
  [[nodiscard]] Picture side_b() const {
    const ScreenRequest request{View::light, Viewport::whole(bench.playback.panel())};
    return picture_from(std::as_bytes(bench.playback.comparison()->draw(request, bench.playback.panel())),
                        request);
  }

  Panel panel = bench.playback.panel();
};

TEST_F(Bench, BEqualsAInEveryPhaseUntilASettingChanges) {
  run(3);
  bench.subject.compare(Against::kept);
  for (int frame = 0; frame < 3; ++frame) {
    run(1);
    EXPECT_TRUE(side_a() == side_b()) << frame;
  }
  bench.editor.change("vcom.offset_mv", "0");
  run(3);
  EXPECT_FALSE(side_a() == side_b());
}

TEST_F(Bench, TheIdealPictureFollowsTheTargetCurve) {
  bench.subject.open_input("pattern:gray:64");
  bench.editor.change("target.gamma", "1.8");
  bench.subject.compare(Against::ideal);
  run(1);
  EXPECT_NEAR(side_b().at(40, 30, 1), 255 * srgb_from_linear(std::pow(64 / 255.0, 1.8)), 0.6);
}

TEST_F(Bench, GlassOfAnotherSizeEndsTheComparison) {
  bench.subject.compare(Against::kept);
  bench.editor.change("glass.rows", "48");
  run(2);
  EXPECT_EQ(bench.playback.comparison(), nullptr);
  EXPECT_EQ(bench.requests.message().text, "");
}

TEST_F(Bench, TheLastOfManyCellChangesArrivesWithThoseMadeMeanwhile) {
  for (const char* gap_um : {"4.2", "4.4", "4.6"}) {
    bench.editor.change("cell.gap_um", gap_um);
    bench.apply_requests();
  }
  bench.editor.change("vcom.offset_mv", "30");
  catch_up();
  EXPECT_EQ(bench.playback.panel().cell.gap_um, 4.6);
  EXPECT_EQ(bench.playback.panel().vcom.offset_mv, 30);

  bench.editor.change("cell.gap_um", "5.5");
  bench.apply_requests();
  bench.editor.revert();
  bench.editor.change("temperature_c", "10");
  while (bench.requests.any() || bench.busy()) {
    bench.apply_requests();
    ASSERT_EQ(bench.playback.panel().cell.gap_um, panel.cell.gap_um);
  }
  EXPECT_EQ(bench.playback.panel().temperature_c, 10);
}

TEST(Difference, IsMidGreyPlusTheGainTimesTheSteps) {
  const auto pixel = [](std::uint32_t red, std::uint32_t green, std::uint32_t blue) {
    return std::array{0xFF000000U | blue << 16 | green << 8 | red};
  };
  std::array<std::uint32_t, 1> difference{};
  ui::amplified_difference(pixel(13, 10, 200), pixel(10, 12, 0), 8, difference);
  EXPECT_EQ(difference, pixel(128 + 24, 128 - 16, 255));
}

TEST_F(Bench, AFlashingCaseIsHeldSteadyUntilTheUserAgreesToThatCase) {
  bench.subject.open_input("gallery:frame-flicker");
  bench.apply_requests();
  EXPECT_EQ(bench.subject.shown_view(), View::mean);
  bench.look.view = View::flicker;
  EXPECT_FALSE(bench.subject.warns_of_flashing());
  bench.look.view = View::light;
  bench.subject.allow_flashing();
  EXPECT_EQ(bench.subject.shown_view(), View::light);
  bench.subject.open_input("gallery:dot-pattern");
  bench.apply_requests();
  EXPECT_TRUE(bench.subject.warns_of_flashing());
}

TEST_F(Bench, ATunerThatIsCancelledOrOvertakenChangesNothing) {
  bench.jobs.start(ui::vcom_task());
  bench.apply_requests();
  bench.jobs.running()->cancel();
  catch_up();
  EXPECT_TRUE(bench.playback.panel() == panel);
  EXPECT_EQ(bench.requests.message().text, "");

  bench.jobs.start(ui::vcom_task());
  bench.editor.change("vcom.offset_mv", "50");
  catch_up();
  EXPECT_EQ(bench.playback.panel().vcom.offset_mv, 50);
  EXPECT_THAT(bench.requests.message().text, testing::HasSubstr("not applied"));
}

TEST_F(Bench, ATunerThatMissesItsTargetSaysWhyAndChangesNothing) {
  bench.editor.change("vcom.swing_v", "0");
  catch_up();
  const Panel given = bench.playback.panel();
  bench.jobs.start(ui::gamma_task());
  catch_up();
  EXPECT_TRUE(bench.playback.panel() == given);
  EXPECT_TRUE(bench.requests.message().error);
  EXPECT_THAT(bench.requests.message().text, testing::HasSubstr("vcom.swing_v = 0"));
  EXPECT_EQ(bench.jobs.finding()->measurement.title, "Gamma not tuned");
}

TEST_F(Bench, TheColourTunerFillsTheTablesAndTheMeterShowsTheirEffect) {
  bench.editor.change("vcom.offset_mv", "0");
  catch_up();
  bench.jobs.start(ui::color_task());
  catch_up();
  EXPECT_TRUE(bench.playback.panel().color_table.used()) << bench.requests.message().text;
  bench.jobs.start(ui::meter_task(Meter::color));
  catch_up();
  EXPECT_LT(figure_of(bench.jobs.finding()->measurement.figures, "gray_drift_uv").value.value(), 0.005);
}

TEST_F(Bench, SavingReplacesAFileOnlyWhenToldTo) {
  const Scratch folder;
  const std::string path = folder.write("mine.toml", "precious");
  bench.dialogs.save_to(folder.path("mine"));
  catch_up();
  EXPECT_EQ(folder.read("mine.toml"), "precious");
  EXPECT_EQ(bench.dialogs.question().value().text, path + " exists.");
  bench.dialogs.answer(0);
  catch_up();
  EXPECT_EQ(load_panel(path).vcom.offset_mv, 200);
}

TEST(Window, AUserCallsUpFlickerTunesItAwayAndSavesAPanelThatLoadsAgain) {
  Desktop desktop;
  desktop.open("-p vga-6bit --set glass.columns=160 --set glass.rows=120");
  desktop.resize({1280, 720});
  desktop.await_title("zoom 5");
  desktop.click(1110, 232);  // Gallery
  desktop.click(1050, 385);  // Flicker under frame inversion
  desktop.await_title("gallery:frame-flicker - mean - zoom 1 - this case flashes");
  desktop.click(470, 371);  // Show the steady flicker map
  desktop.await_title("flicker - zoom 1");
  // The red of the map rises with flicker.
  const auto heat = [&] { return desktop.screenshot().at(470, 340, 0); };
  desktop.await("strong flicker", [&] { return heat() > 240; });
  desktop.click(1100, 436);  // Tune Vcom
  desktop.await("the flicker to go", [&] { return heat() < 80; });

  desktop.click(1220, 232);  // Settings
  desktop.click(1050, 306);  // The file's name
  desktop.xdotool("key --delay 150 ctrl+a type --delay 60 tuned");
  desktop.click(1240, 306);  // Save
  const std::string path = desktop.folder.path("tuned.toml");
  desktop.await("the file", [&] { return std::filesystem::exists(path); });
  const Panel saved = load_panel(path);
  EXPECT_EQ(saved.timing.inversion, Inversion::frame);
  // The case is 150 mV off the built-in level.
  EXPECT_NEAR(saved.vcom_v(), load_panel("vga-6bit").vcom_v(), 0.03);
  EXPECT_EQ(desktop.quit().status, 0);
}

TEST(Window, TheDividerFollowsADragAndTheLensShowsSubpixels) {
  Desktop desktop;
  desktop.open("pattern:gray:128 -p vga-6bit --set glass.columns=160 --set glass.rows=120");
  desktop.resize({900, 560});
  desktop.await_title("zoom 3");
  desktop.xdotool("key b");
  const auto divider_at = [&](int x) { return desktop.screenshot().at(x, 260, 0) == 255; };
  desktop.await("the divider", [&] { return divider_at(280); });
  desktop.move_mouse(280, 260);
  desktop.xdotool("sleep 0.2 mousedown 1 sleep 0.3 mousemove 400 260");
  desktop.await("the divider to move", [&] { return divider_at(400) && !divider_at(280); });
  desktop.xdotool("mouseup 1 mousemove 200 260 key z");
  desktop.await("a red subpixel in the grey", [&] {
    const Picture window = desktop.screenshot();
    for (int x = 194; x < 206; ++x) {
      if (window.at(x, 260, 0) > window.at(x, 260, 1) + 60) return true;
    }
    return false;
  });
}

}  // namespace
}  // namespace panelscope::test
