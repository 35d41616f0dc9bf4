// Unsaved work, files and the window's memory, in the built program with real keys and mouse.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "engine/loader/panel_file.hpp"
#include "engine/media/codecs/image_file.hpp"
#include "tests/ui/desktop.hpp"

namespace panelscope::test {
namespace {

constexpr std::string_view kMine = "# Mine\nextends = \"vga-6bit\"\nglass.columns = 160\nglass.rows = 120\n";

std::string grey_png(std::uint8_t level) {
  Picture picture(160, 120);
  std::ranges::fill(picture.rgb, level);
  return encode_png(picture);
}

TEST(FilesWindow, ChangesAreMarkedUndoneSavedAndNeverDroppedUnasked) {
  Desktop desktop({1280, 720});
  desktop.folder.write("mine.toml", kMine);
  desktop.open("pattern:ramp -p mine.toml");
  desktop.xdotool("key Up Up Up ctrl+z ctrl+z ctrl+shift+z p");
  desktop.await_in_title("mine.toml* - ");
  desktop.await_title("Save before you open xga-8bit?");
  desktop.xdotool("key Escape ctrl+s");
  desktop.await_in_title("mine.toml - ");
  EXPECT_EQ(desktop.folder.read("mine.toml"), std::string(kMine) + "vcom.offset_mv = 20\n");

  desktop.xdotool("key Down shift+p d");
  desktop.await_in_title("st7735");
  desktop.xdotool("key p");
  desktop.await_in_title("mine.toml - ");
  desktop.xdotool("key Up q");
  desktop.await_title("Save before you quit?");
  desktop.xdotool("key Escape ctrl+q Return");
  EXPECT_EQ(desktop.await_end().status, 0);
  EXPECT_EQ(load_panel(desktop.folder.path("mine.toml")).vcom.offset_mv, 30);
}

TEST(FilesWindow, ASignalEndsItAtOnceAndLeavesTheUnsavedPanelInAFile) {
  Desktop desktop({1280, 720});
  desktop.folder.write("mine.toml", kMine);
  desktop.open("pattern:ramp -p mine.toml");
  desktop.xdotool("key Up");
  desktop.await_in_title("mine.toml* - ");
  run_shell("kill $(xdotool search --name '^panelscope - ' getwindowpid)");
  EXPECT_THAT(desktop.await_end().err, testing::HasSubstr("unsaved.toml"));
  EXPECT_EQ(load_panel(desktop.folder.path(".state/panelscope/unsaved.toml")).vcom.offset_mv, 10);
}

TEST(FilesWindow, ABrowsedPictureStaysInTheListFollowsItsFileAndIsRecentNextTime) {
  Desktop desktop({1280, 720});
  desktop.folder.write("mine.toml", kMine);
  std::filesystem::create_directory(desktop.folder.path("art"));
  desktop.folder.write("art/a.png", grey_png(255));
  const auto light = [&] { return desktop.screenshot().at(470, 100, 1); };
  desktop.open("pattern:gray:128 -p mine.toml");
  desktop.xdotool("key ctrl+o");
  desktop.await_title("choosing a file");
  desktop.click(600, 221);  // art/
  desktop.click(600, 221);  // a.png
  desktop.click(755, 564);  // Open
  desktop.await_in_title("art/a.png");
  desktop.xdotool("key n");
  desktop.await_in_title("pattern:");
  desktop.xdotool("key shift+n");
  desktop.await("white glass", [&] { return light() > 250; });
  desktop.pause();
  desktop.folder.write("art/a.png", grey_png(0));
  desktop.await("the new picture", [&] { return light() < 40; });
  EXPECT_EQ(desktop.quit().status, 0);

  desktop.open("pattern:gray:128 -p stn-qvga");
  desktop.click(1240, 97);  // Files
  desktop.await_title("choosing a file");
  desktop.click(330, 258);  // The first recent file
  desktop.await_in_title("art/a.png");
}

TEST(FilesWindow, SizeTabAndDividersComeBackExceptUnderExitAfter) {
  Desktop desktop({1280, 720});
  desktop.folder.write("mine.toml", kMine);
  desktop.open("pattern:ramp -p mine.toml");
  desktop.resize({1000, 700});
  desktop.await_title("zoom 4");
  desktop.click(830, 255);  // Probe
  desktop.await_title("zoom 3");
  desktop.drag(300, 432, 300, 300);  // The dock's upper edge
  desktop.await_title("zoom 2");
  EXPECT_EQ(desktop.quit().status, 0);
  const std::string remembered = desktop.folder.read(".state/panelscope/window.toml");

  const std::string shot = desktop.folder.path("window.png");
  run_panelscope({"-p", desktop.folder.path("mine.toml"), "--exit-after", "1", "--screenshot", shot});
  EXPECT_EQ(read_picture(shot).width, 1280);
  EXPECT_EQ(desktop.folder.read(".state/panelscope/window.toml"), remembered);

  desktop.open("pattern:ramp -p mine.toml");
  EXPECT_EQ(desktop.screenshot().width, 1000);
  EXPECT_THAT(desktop.title(), testing::EndsWith("zoom 2"));
}

}  // namespace
}  // namespace panelscope::test
