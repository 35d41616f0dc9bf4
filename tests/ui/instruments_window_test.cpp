// The timeline, the table of pins, the logic view, the plots and clips, in the built program with real keys
// and mouse.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <set>

#include "engine/loader/panel_file.hpp"
#include "tests/ui/desktop.hpp"
#include "tests/ui/glitchy_trace.hpp"

namespace panelscope::test {
namespace {

// The overlay's colours.
constexpr std::uint32_t kGreenInk = 0x7AD08C;
constexpr std::uint32_t kRedInk = 0xFF8070;
constexpr std::uint32_t kButtonInk = 0x3874A6;

/// The columns and the rows of an area in which a colour shows.
struct Spread {
  std::set<int> columns;
  std::set<int> rows;
};

Spread spread_of(const Desktop& desktop, std::uint32_t ink, ui::Rect area) {
  const Picture window = desktop.screenshot();
  Spread spread;
  for (int y = area.y; y < area.bottom(); ++y) {
    for (int x = area.x; x < area.right(); ++x) {
      const auto near = [&](int channel) {
        return std::abs(window.at(x, y, channel) - static_cast<int>(ink >> (16 - 8 * channel) & 0xFF)) < 24;
      };
      if (!near(0) || !near(1) || !near(2)) continue;
      spread.columns.insert(x);
      spread.rows.insert(y);
    }
  }
  return spread;
}

void await_ink(Desktop& desktop, const std::string& what, std::uint32_t ink, ui::Rect area) {
  desktop.await(what, [&] { return !spread_of(desktop, ink, area).rows.empty(); });
}

TEST(InstrumentsWindow, AdviceTheTimelineTheCursorsAndThePinTableWorkByMouse) {
  Desktop desktop({1280, 720});
  const GlitchyTrace trace(desktop.folder);
  desktop.open("pattern:ramp -p vga-6bit");
  desktop.click(1100, 97);  // Open
  desktop.enter("lcd.vcd");
  desktop.await_title("stopped");
  await_ink(desktop, "the advice", kButtonInk, {960, 655, 20, 8});
  desktop.click(1100, 659);  // Try -p stn-qvga
  desktop.await_in_title("stn-qvga - lcd.vcd");

  const ui::Rect timeline{0, 440, 810, 4};
  await_ink(desktop, "the timeline's marks", kRedInk, timeline);
  desktop.click(*spread_of(desktop, kRedInk, timeline).columns.rbegin(), 440);
  desktop.await_title("paused at frame 3");
  const ui::Rect limit{300, 460, 500, 16};
  await_ink(desktop, "the limit that is broken", kRedInk, limit);

  // Out to a few cycles of XCK, and a cursor on each edge of a sound pulse.
  desktop.click(1110, 330);  // Row
  desktop.move_mouse(82, 497);
  desktop.xdotool("sleep 0.3 click --repeat 5 --delay 100 4");
  desktop.move_mouse(400, 300);
  std::vector<int> edges;
  desktop.await("single pulses", [&] {
    const std::set<int> columns = spread_of(desktop, kGreenInk, {90, 496, 830, 1}).columns;
    edges.assign(columns.begin(), columns.end());
    return edges.size() > 3 && edges.size() < 30;
  });
  desktop.click(edges[1] + 3, 497);
  desktop.click(edges[2] - 3, 497, 3);
  desktop.move_mouse(400, 300);
  await_ink(desktop, "the limit that is kept", kGreenInk, limit);

  desktop.click(1150, 450);  // FR
  desktop.enter("!FR");
  desktop.await_in_title("stn-qvga* - ");
  desktop.xdotool("key ctrl+s");
  desktop.await_title("choosing a file");
  desktop.enter("board");
  desktop.await_in_title("board.toml - ");
  EXPECT_THAT(load_panel(desktop.folder.path("board.toml")).map,
              testing::ElementsAre(std::pair("FR", "!FR")));
}

TEST(InstrumentsWindow, APlotScalesToASmallSignalReadsOutAndResets) {
  Desktop desktop({1280, 720});
  desktop.open("gallery:green-tint --set glass.columns=320 --set glass.rows=240 --tab probe");
  const ui::Rect plot{64, 560, 230, 130};
  const auto vcom_height = [&] { return spread_of(desktop, kGreenInk, plot).rows.size(); };
  desktop.await("a Vcom that hardly moves", [&] { return vcom_height() > 0 && vcom_height() < 12; });
  desktop.click(195, 542);  // Vcom, in the key
  desktop.move_mouse(2, 2);
  desktop.await("Vcom to fill the plot", [&] { return vcom_height() > 60; });
  desktop.click(290, 600, 3);
  await_ink(desktop, "the readout beside the mouse", kGreenInk, {308, 615, 50, 60});
  desktop.move_mouse(2, 2);
  desktop.await("the usual scale", [&] { return vcom_height() < 12; });
  desktop.move_mouse(200, static_cast<int>(*spread_of(desktop, kGreenInk, plot).rows.begin()));
  desktop.xdotool(
      "sleep 0.2 keydown shift sleep 0.1 click --repeat 4 --delay 100 4 sleep 0.2 keyup shift mousemove 2 2");
  desktop.await("the wheel to magnify it", [&] { return vcom_height() > 16; });
}

TEST(InstrumentsWindow, AClipHoldsTheFramesThatCaptureWritesAndControlsStayInPlace) {
  Desktop desktop({1280, 720});
  const std::string source = "pattern:testcard -p vga-6bit --set glass.columns=160 --set glass.rows=120";
  desktop.open(source);
  const int first = desktop.pause() + 1;
  desktop.click(1230, 201);  // Record
  desktop.enter("5");
  desktop.await_title(fmt::format("paused at frame {}", first + 4));
  run_shell(fmt::format("{} capture {} --frames {} -o {}", shell_word(program_path()), source, first + 5,
                        shell_word(desktop.folder.path("all.y4m"))));
  const std::string all = desktop.folder.read("all.y4m");
  const std::size_t frames_bytes = std::size_t{5} * (6 + 3 * 160 * 120);
  EXPECT_TRUE(desktop.folder.read("panelscope-0001.y4m") ==
              all.substr(0, all.find('\n') + 1) + all.substr(all.size() - frames_bytes));

  desktop.move_mouse(2, 2);
  const auto lit_tab = [&] { return spread_of(desktop, kButtonInk, {956, 215, 4, 80}).rows; };
  const std::set<int> before = lit_tab();
  desktop.xdotool("key b");
  desktop.await("the divider", [&] { return desktop.screenshot().at(470, 340, 0) == 255; });
  EXPECT_THAT(lit_tab(), testing::AllOf(testing::SizeIs(testing::Gt(15)), testing::Eq(before)));
}

}  // namespace
}  // namespace panelscope::test
