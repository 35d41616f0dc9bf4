#include "tests/ui/desktop.hpp"

#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <thread>

#include "engine/base/error.hpp"
#include "engine/base/stopwatch.hpp"
#include "engine/base/text.hpp"
#include "engine/media/codecs/image_file.hpp"

namespace panelscope::test {
namespace {

std::string output_of(const std::string& command) {
  const Outcome outcome = run_shell(command);
  if (outcome.status != 0) throw Error("{}: {}", command, outcome.err);
  return std::string(trimmed(outcome.out));
}

}  // namespace

Background::Background(const std::string& command) : id_(fork()) {
  if (id_ < 0) throw Error("cannot start {}", command);
  if (id_ > 0) return;
  // A test that crashes must leave nothing running.
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  execlp("bash", "bash", "-c", command.c_str(), nullptr);
  _exit(127);
}

Background::~Background() {
  if (status()) return;
  kill(id_, SIGTERM);
  waitpid(id_, nullptr, 0);
}

std::optional<int> Background::status() {
  if (int raw = 0; !status_ && waitpid(id_, &raw, WNOHANG) == id_)
    status_ = WIFEXITED(raw) ? WEXITSTATUS(raw) : 128 + WTERMSIG(raw);
  return status_;
}

Desktop::Desktop(ui::Size screen)
    : server_(fmt::format(
          "exec Xvfb -displayfd 3 -screen 0 {}x{}x24 -dpi 96 -nolisten tcp -noreset 3>{} &>/dev/null",
          screen.width, screen.height, shell_word(folder.write("display", "")))) {
  await("Xvfb to start", [&] { return folder.read("display").ends_with('\n'); });
  setenv("DISPLAY", fmt::format(":{}", trimmed(folder.read("display"))).c_str(), 1);
  setenv("XDG_STATE_HOME", folder.path(".state").c_str(), 1);
  for (const char* name : {"WAYLAND_DISPLAY", "SDL_VIDEODRIVER", "PANELSCOPE_UI_SCALE"}) unsetenv(name);
}

void Desktop::open(const std::string& arguments) {
  program_.emplace(fmt::format("cd {} && exec {} view {} 2>{}", shell_word(folder.path()),
                               shell_word(program_path()), arguments,
                               shell_word(folder.write("errors", ""))));
  await("the window", [&] {
    window_ = trimmed(run_shell("xdotool search --name '^panelscope - '").out);
    return !window_.empty();
  });
  xdotool("windowmove " + window_ + " 0 0 windowfocus --sync " + window_);
  move_mouse(2, 2);
}

Outcome Desktop::quit() {
  xdotool("key q");
  return await_end();
}

Outcome Desktop::await_end() {
  await("the program to end", [&] { return program_->status().has_value(); });
  return {*program_->status(), "", folder.read("errors")};
}

void Desktop::xdotool(const std::string& arguments) const { output_of("xdotool " + arguments); }

void Desktop::move_mouse(int x, int y) const {
  xdotool(fmt::format("mousemove --window {} {} {}", window_, x, y));
}

void Desktop::click(int x, int y, int button) const {
  move_mouse(x, y);
  xdotool(fmt::format("sleep 0.15 mousedown {0} sleep 0.15 mouseup {0} sleep 0.15", button));
}

void Desktop::drag(int x, int y, int to_x, int to_y) const {
  move_mouse(x, y);
  xdotool(fmt::format("sleep 0.2 mousedown 1 sleep 0.3 mousemove {} {} sleep 0.3 mouseup 1 sleep 0.1", to_x,
                      to_y));
}

void Desktop::enter(const std::string& text) const {
  xdotool("sleep 0.4 type --delay 25 -- " + shell_word(text));
  xdotool("sleep 0.2 key --delay 150 Return");
}

void Desktop::resize(ui::Size size) {
  xdotool(fmt::format("windowsize --sync {} {} {}", window_, size.width, size.height));
}

std::string Desktop::title() const { return output_of("xdotool getwindowname " + window_); }

Picture Desktop::screenshot() const {
  const std::string path = folder.path("screenshot.png");
  output_of(fmt::format("import -silent -window {} -quality 10 {}", window_, shell_word("PNG24:" + path)));
  return read_picture(path);
}

void Desktop::await(const std::string& what, const std::function<bool()>& condition) {
  const Stopwatch stopwatch;
  while (true) {
    const bool ended = server_.status() || (program_ && program_->status());
    if (condition()) return;
    if (ended || stopwatch.ms() > 60'000) {
      throw Error("waited in vain for {}. {}", what,
                  !program_                  ? ""
                  : ended || window_.empty() ? folder.read("errors")
                                             : title());
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
}

void Desktop::await_title(const std::string& ending) {
  await("the title to end in " + ending, [&] { return title().ends_with(ending); });
}

void Desktop::await_in_title(const std::string& part) {
  await("the title to hold " + part, [&] { return title().find(part) != std::string::npos; });
}

ui::Rect Desktop::await_picture(const Picture& picture) {
  std::optional<ui::Rect> place;
  await("the picture to show", [&] { return (place = find_picture(screenshot(), picture)).has_value(); });
  return *place;
}

int Desktop::pause() {
  xdotool("key space");
  await("a pause", [&] { return title().find("paused") != std::string::npos; });
  const std::string words = title();
  return std::stoi(words.substr(words.rfind(' ')));
}

Picture Desktop::capture(const std::string& arguments, int frame) const {
  const Scratch frames;
  output_of(fmt::format("{} capture {} --frames {} -o {}", shell_word(program_path()), arguments, frame + 1,
                        shell_word(frames.path("%d.png"))));
  return read_picture(frames.path(fmt::format("{}.png", frame)));
}

std::optional<ui::Rect> find_picture(const Picture& whole, const Picture& part) {
  for (int top = 0; top + part.height <= whole.height; ++top) {
    for (int left = 0; left + part.width <= whole.width; ++left) {
      int y = 0;
      while (y < part.height &&
             std::ranges::equal(part.row(y), whole.row(top + y).subspan(3 * left, 3 * part.width)))
        ++y;
      if (y == part.height) return ui::Rect{left, top, part.width, part.height};
    }
  }
  return std::nullopt;
}

}  // namespace panelscope::test
