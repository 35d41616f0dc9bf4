// The window on a pipe whose writer has stalled.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include "tests/ui/desktop.hpp"

namespace panelscope::test {
namespace {

/// `command` writes some frames to a file called `name`. The window gets all but their end.
void expect_answers_while_stalled(const std::string& command, const std::string& name) {
  Desktop desktop;
  const std::string glass = "-p vga-6bit --set glass.columns=160 --set glass.rows=120";
  const std::string in_folder = "cd " + shell_word(desktop.folder.path());
  ASSERT_EQ(run_shell(fmt::format("{} && mkfifo pipe && {} {} pattern:testcard {} --frames 4 -o {}",
                                  in_folder, shell_word(program_path()), command, glass, name))
                .status,
            0);
  const Background writer(
      fmt::format("{}; exec >pipe; head -c -5000 {}; touch written; exec sleep 600", in_folder, name));
  desktop.open("- " + glass + " <pipe");
  desktop.await("the writer to stall",
                [&] { return std::filesystem::exists(desktop.folder.path("written")); });
  desktop.pause();
  // These steps ask for more frames than have come.
  desktop.xdotool("key --delay 100 Right Right Right Right space v 1");
  desktop.await_title("mean - zoom 1");
  EXPECT_LE(desktop.pause(), 2);
  EXPECT_EQ(desktop.quit().status, 0);
}

TEST(StalledPipe, OfVideoLeavesTheWindowAnswering) { expect_answers_while_stalled("capture", "a.y4m"); }
TEST(StalledPipe, OfATraceLeavesTheWindowAnswering) { expect_answers_while_stalled("trace", "a.vcd"); }

}  // namespace
}  // namespace panelscope::test
