// A running program as input: first the feed alone, and then the window.
#include <fmt/core.h>
#include <gmock/gmock.h>
#include <sys/stat.h>

#include <fstream>
#include <thread>

#include "engine/live/sources.hpp"
#include "engine/media/codecs/image_file.hpp"
#include "engine/media/codecs/y4m.hpp"
#include "tests/ui/desktop.hpp"

namespace panelscope::test {
namespace {

using testing::HasSubstr;

Picture filled(int width, int height, std::uint8_t level) {
  Picture picture(width, height);
  std::ranges::fill(picture.rgb, level);
  return picture;
}

std::string ppm_of(const Picture& picture) {
  return fmt::format("P6\n# a frame\n{} {}\n255\n", picture.width, picture.height) +
         std::string(picture.rgb.begin(), picture.rgb.end());
}

class PipeFeed : public testing::Test {
 protected:
  PipeFeed() { mkfifo(path.c_str(), 0600); }

  static bool soon(const std::function<bool()>& condition) {
    for (int turn = 0; turn < 10'000 && !condition(); ++turn)
      std::this_thread::sleep_for(std::chrono::milliseconds(3));
    return condition();
  }
  bool soon_shows(live::Feed& feed, int level) const {
    return soon([&] { return std::abs(feed.newest(format)->at(8, 4, 1) - level) <= 2; });
  }
  [[nodiscard]] std::string converted(int level, const std::string& kind) const {
    return run_shell(fmt::format("convert -size 16x8 'xc:rgb({0},{0},{0})' {1}:-", level, kind)).out;
  }

  Scratch folder;
  std::string path = folder.path("pipe");
  PictureFormat format{16, 8};
};

TEST_F(PipeFeed, EachKindOfPictureShowsWhileItsWriterIsStillThere) {
  const auto feed = live::feed_of_pipe(path, format);
  EXPECT_TRUE(*feed->newest(format) == Picture(16, 8));
  EXPECT_THAT(feed->state().waits_for, HasSubstr("a picture on"));
  std::ofstream writer(path, std::ios::binary);
  for (int level = 20; const std::string kind : {"ppm", "png", "jpeg", "bmp", "pgm", "jpeg", "png"}) {
    writer << converted(level += 30, kind) << std::flush;
    EXPECT_TRUE(soon_shows(*feed, level)) << kind << feed->state().fault;
  }
  for (const int level : {50, 90}) {
    writer << encode_y4m_header(format, 8) << encode_y4m_frame(filled(16, 8, level), 8) << std::flush;
    EXPECT_TRUE(soon_shows(*feed, level)) << feed->state().fault;
  }
  EXPECT_EQ(feed->state().received, 9);
}

TEST_F(PipeFeed, AWriterOfRubbishIsDrainedAndTheNextWriterIsShown) {
  const auto feed = live::feed_of_pipe(path, format);
  EXPECT_EQ(run_shell("head -c 9000000 /dev/zero >" + shell_word(path)).status, 0);
  EXPECT_TRUE(soon([&] { return feed->state().waits_for.starts_with("the next writer"); }));
  EXPECT_THAT(feed->state().fault, HasSubstr("unknown format"));
  std::ofstream(path) << ppm_of(filled(16, 8, 200)) << "P6 16 8 255 cut";
  EXPECT_TRUE(soon_shows(*feed, 200));
  EXPECT_TRUE(soon([&] { return feed->state().fault.ends_with("cut off"); }));
}

TEST_F(PipeFeed, APictureThatASimulatorHasDoubledComesBackPixelForPixel) {
  Picture small(16, 8);
  for (std::size_t i = 0; i < small.rgb.size(); ++i) small.rgb[i] = i * 97 % 256;
  Picture doubled(32, 16);
  for (int y = 0; y < 16; ++y) {
    for (int i = 0; i < 96; ++i) doubled.row(y)[i] = small.at(i / 6, y / 2, i % 3);
  }
  const auto feed = live::feed_of_pipe("rgb:32x16:" + path, format);
  std::ofstream(path) << std::string(doubled.rgb.begin(), doubled.rgb.end());
  EXPECT_TRUE(soon([&] { return *feed->newest(format) == small; }));
  EXPECT_TRUE(*feed->newest({32, 16}) == doubled);
}

constexpr const char* kLiveGlass = " -p vga-6bit --set glass.columns=160 --set glass.rows=120";

TEST(LiveWindow, OpensBeforeThePictureScansOnInSilenceAndNeverHoldsUpTheWriter) {
  Desktop desktop({1280, 720});
  const std::string pipe = desktop.folder.path("pipe");
  mkfifo(pipe.c_str(), 0600);
  desktop.open(std::string("--live pipe") + kLiveGlass);
  desktop.await_title("waiting");
  std::ofstream writer(pipe, std::ios::binary);
  const auto light = [&] { return desktop.screenshot().at(470, 150, 1); };
  // The crystal needs several frames to get there.
  writer << ppm_of(filled(160, 120, 255)) << std::flush;
  desktop.await("white glass", [&] { return light() > 250; });

  // These are 50 times what the pipe holds, so a window that stopped reading would stop the test here.
  const int frame = desktop.pause();
  const auto write_many = [&](std::uint8_t level) {
    for (int picture = 0; picture < 1000; ++picture) writer << ppm_of(filled(160, 120, level));
    EXPECT_TRUE(writer.flush().good());
  };
  write_many(255);
  desktop.await_title(fmt::format("paused at frame {}", frame));
  desktop.xdotool("key space n");
  desktop.await_in_title("pattern:");
  write_many(0);
  desktop.xdotool("key shift+n");
  desktop.await_in_title("- pipe -");
  desktop.await("the newest picture", [&] { return light() < 40; });
  EXPECT_EQ(desktop.quit().status, 0);
}

TEST(LiveWindow, AStreamThatIsNoPicturesGivesStatusTwoWhenNobodyWatches) {
  const Desktop desktop({1280, 720});
  const Outcome outcome = run_shell(
      fmt::format("seq 99 | {} --live - --exit-after 3 {}", shell_word(program_path()), kLiveGlass));
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("standard input: unknown format"));
}

TEST(LiveWindow, ShowsAnotherProgramsWindowAlsoFromUnderItsOwnAndAnAreaOfTheScreen) {
  Desktop desktop({1280, 720});
  // Six bits keep every step of 85.
  Picture picture(160, 120);
  for (std::size_t i = 0; i < picture.rgb.size(); ++i) picture.rgb[i] = 85 * (i * i / 7 % 4);
  const std::string file = desktop.folder.write("gui.png", encode_png(picture));
  const Picture latched = desktop.capture(shell_word(file) + " --view latched" + kLiveGlass, 0);
  desktop.open(std::string("window:my-gui --view latched") + kLiveGlass);
  desktop.xdotool("key 1");
  desktop.await_title("zoom 1 - waiting");
  const Background gui("exec display -title 'a my-gui 1.0' -borderwidth 0 -geometry +1100+20 " +
                       shell_word(file));
  desktop.await_title("zoom 1");
  desktop.xdotool("search --name '^panelscope - ' windowraise");
  const auto shows_it = [&] {
    const std::optional<ui::Rect> place = find_picture(desktop.screenshot(), latched);
    return place && place->x < 900;
  };
  desktop.await("the other window's picture", shows_it);
  EXPECT_THAT(desktop.quit().err, HasSubstr("taken to be the window \"a my-gui 1.0\""));

  desktop.open(std::string("screen:160x120+1100+20 --view latched") + kLiveGlass);
  desktop.resize({1000, 600});
  desktop.xdotool("key 1");
  desktop.await("the screen's picture", shows_it);
  EXPECT_THAT(run_panelscope({"capture", "screen:", "-o", desktop.folder.path("a.png")}).err,
              HasSubstr("only `view`"));
}

}  // namespace
}  // namespace panelscope::test
