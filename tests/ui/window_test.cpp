// The built program in a real window, with real keys and mouse.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "engine/media/codecs/image_file.hpp"
#include "tests/ui/desktop.hpp"

namespace panelscope::test {
namespace {

using testing::HasSubstr;

constexpr const char* kSmallGlass = "-p vga-6bit --set glass.columns=160 --set glass.rows=120";

Picture enlarged(const Picture& picture, int zoom) {
  Picture result(picture.width * zoom, picture.height * zoom);
  for (int y = 0; y < result.height; ++y) {
    for (int i = 0; i < 3 * result.width; ++i) result.row(y)[i] = picture.at(i / 3 / zoom, y / zoom, i % 3);
  }
  return result;
}

void expect_clean_exit(Desktop& desktop) {
  const Outcome outcome = desktop.quit();
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.err, "");
}

/// On each back end, with and without the swapchain, which a GPU always uses.
class EitherWay : public testing::TestWithParam<std::tuple<std::string, bool>> {
  void SetUp() override {
    setenv("PANELSCOPE_DEVICE", std::get<std::string>(GetParam()).c_str(), 1);
    setenv("PANELSCOPE_SWAPCHAIN", std::get<bool>(GetParam()) ? "1" : "0", 1);
  }
  void TearDown() override {
    unsetenv("PANELSCOPE_DEVICE");
    unsetenv("PANELSCOPE_SWAPCHAIN");
  }
};
INSTANTIATE_TEST_SUITE_P(Window, EitherWay,
                         testing::Combine(testing::Values("cpu", "vulkan"), testing::Bool()),
                         [](const auto& way) {
                           return std::get<std::string>(way.param) +
                                  (std::get<bool>(way.param) ? "_Swapchain" : "_SharedMemory");
                         });

TEST_P(EitherWay, ShowsTheSameFrameAsCaptureThroughStepsViewsAndResizes) {
  Desktop desktop;
  const std::string source = std::string("pattern:testcard ") + kSmallGlass;
  desktop.open(source);
  const int frame = desktop.pause();
  desktop.resize({900, 560});
  desktop.await_title(fmt::format("light - zoom 3 - paused at frame {}", frame));
  desktop.await_picture(enlarged(desktop.capture(source, frame), 3));

  desktop.xdotool("key Right Right v 1");
  desktop.await_title(fmt::format("mean - zoom 1 - paused at frame {}", frame + 2));
  const Picture mean = desktop.capture(source + " --view mean", frame + 2);
  const ui::Rect before = desktop.await_picture(mean);
  desktop.resize({1200, 700});
  desktop.await("the glass to move to the new middle", [&] {
    const auto after = find_picture(desktop.screenshot(), mean);
    return after && after->x == before.x + 150 && after->y == before.y + 70;
  });

  desktop.folder.write("panelscope-0001.png", "an earlier capture");
  desktop.xdotool("key c");
  desktop.await("the capture",
                [&] { return std::filesystem::exists(desktop.folder.path("panelscope-0002.png")); });
  EXPECT_TRUE(read_picture(desktop.folder.path("panelscope-0002.png")) == mean);
  EXPECT_EQ(desktop.folder.read("panelscope-0001.png"), "an earlier capture");
  expect_clean_exit(desktop);
  EXPECT_FALSE(std::filesystem::exists(desktop.folder.path("imgui.ini")));
}

TEST(Window, WheelZoomsToTheSubpixelsAndADragPans) {
  Desktop desktop;
  const std::string source = std::string("pattern:testcard ") + kSmallGlass;
  desktop.open(source);
  const int frame = desktop.pause();
  desktop.resize({900, 560});
  desktop.await_title(fmt::format("zoom 3 - paused at frame {}", frame));
  desktop.move_mouse(280, 260);
  desktop.xdotool("click 4 click 4");
  desktop.await_title(fmt::format("zoom 6 - paused at frame {}", frame));

  const Picture whole = desktop.capture(source + " --scale 6", frame);
  // The shader's rounding depends on where an image starts, hence the one step.
  const auto shows_from = [&](int left, int top) {
    const Picture window = desktop.screenshot();
    for (int y = 0; y < 520; ++y) {
      if (!std::ranges::equal(window.row(y).first(3 * 560), whole.row(top + y).subspan(3 * left, 3 * 560),
                              [](int a, int b) { return std::abs(a - b) <= 1; }))
        return false;
    }
    return true;
  };
  // The middle of the glass, 960x720 at this zoom, stays in the middle of its area of 560x520.
  desktop.await("the middle to show", [&] { return shows_from(200, 100); });
  desktop.xdotool("mousedown 1");
  // Each round drags further, since the window may see the press only after the first move.
  desktop.await("the drag to reach the corner", [&] {
    desktop.xdotool("mousemove_relative 100 50");
    return shows_from(0, 0);
  });
  desktop.xdotool("mouseup 1");
  expect_clean_exit(desktop);
}

TEST(Window, ClickingTheVcomSliderMakesFlatGreyFlicker) {
  Desktop desktop;
  desktop.open(fmt::format("pattern:gray:128 {} --set timing.inversion=frame --view flicker", kSmallGlass));
  desktop.resize({900, 560});
  desktop.await_title("zoom 3");
  // The red of the map rises with flicker.
  const auto heat = [&] { return desktop.screenshot().at(280, 260, 0); };
  desktop.move_mouse(865, 356);
  desktop.xdotool("click 1");
  desktop.await("strong flicker", [&] { return heat() > 240; });
  desktop.move_mouse(2, 2);
  desktop.xdotool("key r");
  const int calm =
      desktop
          .capture(
              fmt::format("pattern:gray:128 {} --set timing.inversion=frame --view flicker", kSmallGlass), 0)
          .at(80, 60, 0);
  ASSERT_LT(calm, 230);
  desktop.await("the flicker to go", [&] { return std::abs(heat() - calm) < 8; });
  expect_clean_exit(desktop);
}

TEST_P(EitherWay, ExitAfterReportsItsFramesAndTheScreenshotHoldsTheLastUnresampled) {
  // XGA must fit beside the sidebar even on a screen that is only 1280 wide.
  const Desktop desktop({1280, 1024});
  const std::string path = desktop.folder.path("window.png");
  const Outcome outcome = run_panelscope({"--exit-after", "4", "--screenshot", path, "--json"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const auto report = nlohmann::json::parse(outcome.out);
  EXPECT_EQ(report.at("frames"), 4);
  EXPECT_GT(report.at("simulated_hz"), 0);
  EXPECT_GE(report.at("frame_ms_p99"), report.at("frame_ms_p50"));
  EXPECT_NE(report.at("device"), "");
  EXPECT_TRUE(find_picture(read_picture(path), desktop.capture("pattern:testcard -p xga-monitor", 3)));
}

TEST(Window, TheHostLaysATabsMarksOverTheGlassAsTheDeviceDrawsThem) {
  const Desktop desktop({1280, 720});
  const auto window_of = [&](const std::string& swapchain, const std::string& tab) {
    const Outcome outcome = run_shell(
        fmt::format("PANELSCOPE_SWAPCHAIN={} {} view --exit-after 2 --tab {} --screenshot {} {}", swapchain,
                    shell_word(program_path()), tab, desktop.folder.path("w.png"), kSmallGlass));
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return read_picture(desktop.folder.path("w.png"));
  };
  const Picture by_host = window_of("0", "pins");
  const Picture by_device = window_of("1", "pins");
  ASSERT_EQ(by_host.rgb.size(), by_device.rgb.size());
  // Left of the sidebar and above the dock, whose figures change from run to run.
  int worst = 0;
  for (int y = 0; y < by_host.height / 2; ++y) {
    for (int i = 0; i < 3 * by_host.width / 2; ++i)
      worst = std::max(worst, std::abs(by_host.row(y)[i] - by_device.row(y)[i]));
  }
  EXPECT_LE(worst, 2) << "each layer of the overlay rounds by half a step";
  const Picture plain = desktop.capture(std::string("pattern:testcard ") + kSmallGlass, 1);
  for (int zoom = 1; zoom <= 4; ++zoom)
    EXPECT_FALSE(find_picture(by_host, enlarged(plain, zoom))) << "the probe's mark is missing";
}

TEST(Window, UnderWaylandItFitsAtScaleTwoAndStillAnswersWhenHidden) {
  // Sway refuses to run as root. A window on another workspace gets no more frames.
  constexpr const char* kScript = R"(
    export XDG_RUNTIME_DIR=$(mktemp -d) XDG_STATE_HOME=$state WLR_BACKENDS=headless WLR_RENDERER=pixman WLR_LIBINPUT_NO_DEVICES=1
    trap 'kill -KILL $(jobs -p); rm -rf "$XDG_RUNTIME_DIR"' EXIT
    printf '%s\n' 'xwayland disable' 'output * resolution 1920x1080 scale 2' 'for_window [title=".*"] floating enable' >"$XDG_RUNTIME_DIR/config"
    ((EUID)) || { chown -R nobody "$XDG_RUNTIME_DIR"; as_user='setpriv --reuid=nobody --regid=nogroup --clear-groups'; }
    $as_user sway -c "$XDG_RUNTIME_DIR/config" &>/dev/null &
    await() { for _ in {1..600}; do eval "$1" &>/dev/null && return; sleep 0.1; done; echo "no end to: $1" >&2; exit 1; }
    await 'export SWAYSOCK=$(ls "$XDG_RUNTIME_DIR"/sway-ipc.*); swaymsg -t get_tree'
    WAYLAND_DISPLAY=wayland-1 SDL_VIDEODRIVER=wayland "$program" view -p stn-qvga --json &
    window=$!
    await 'swaymsg -t get_tree | grep "panelscope - "'
    swaymsg -t get_tree >"$state/tree"
    swaymsg -q workspace elsewhere
    sleep 1
    kill -TERM $window
    await "! kill -0 $window"
    wait $window)";
  const Scratch state;
  const Outcome outcome =
      run_shell("state=" + shell_word(state.path()) + " program=" + shell_word(program_path()) + kScript);
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.out, HasSubstr("simulated_hz"));
  const auto outer =
      nlohmann::json::parse(state.read("tree"))["nodes"][1]["nodes"][0]["floating_nodes"].at(0)["rect"];
  EXPECT_THAT(outer["width"].get<int>(), testing::AllOf(testing::Gt(900), testing::Le(960)));
  EXPECT_THAT(outer["height"].get<int>(), testing::AllOf(testing::Gt(450), testing::Le(540)));
}

TEST(Window, WithNoDisplayOneMessagePointsToCapture) {
  const Outcome outcome =
      run_shell("env -u DISPLAY -u WAYLAND_DISPLAY -u SDL_VIDEODRIVER " + shell_word(program_path()));
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("no display"));
  EXPECT_THAT(outcome.err, HasSubstr("panelscope capture"));
  EXPECT_EQ(std::ranges::count(outcome.err, '\n'), 1);
}

}  // namespace
}  // namespace panelscope::test
