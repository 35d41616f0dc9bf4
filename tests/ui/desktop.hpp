// A virtual screen of a test's own, and the program on it, worked as a user would.
#pragma once

#include <sys/types.h>

#include "engine/base/picture.hpp"
#include "engine/ui/model/geometry.hpp"
#include "tests/support/program.hpp"
#include "tests/support/scratch.hpp"

namespace panelscope::test {

/// A shell command in the background. It is ended with the object.
class Background {
 public:
  explicit Background(const std::string& command);
  Background(const Background&) = delete;
  Background& operator=(const Background&) = delete;
  ~Background();

  /// Nothing while it runs.
  std::optional<int> status();

 private:
  pid_t id_ = 0;
  std::optional<int> status_;
};

/// Xvfb, with no window manager. DISPLAY names it from now on, and windows remember themselves in `folder`.
class Desktop {
 public:
  explicit Desktop(ui::Size screen = {1920, 1080});

  /// Starts `panelscope view ARGUMENTS` in `folder`, and waits for its first frame.
  void open(const std::string& arguments);
  /// Presses Q, and gives the exit status and standard error.
  Outcome quit();
  /// The same for a program that ends by itself.
  Outcome await_end();

  void xdotool(const std::string& arguments) const;
  void move_mouse(int x, int y) const;
  /// Slowly enough for the window to see each step. `button` 3 is the right one.
  void click(int x, int y, int button = 1) const;
  void drag(int x, int y, int to_x, int to_y) const;
  /// Into the field that has the keys, followed by Enter.
  void enter(const std::string& text) const;
  void resize(ui::Size size);
  [[nodiscard]] std::string title() const;
  [[nodiscard]] Picture screenshot() const;

  /// These throw if it does not happen within a minute, or if the program ends first.
  void await(const std::string& what, const std::function<bool()>& condition);
  void await_title(const std::string& ending);
  void await_in_title(const std::string& part);
  /// Until the window holds this picture, pixel for pixel. Gives its place.
  ui::Rect await_picture(const Picture& picture);
  /// Presses Space, and gives the frame that it stopped at.
  int pause();

  /// Frame `frame` of `panelscope capture ARGUMENTS`.
  [[nodiscard]] Picture capture(const std::string& arguments, int frame) const;

  Scratch folder;

 private:
  Background server_;
  std::optional<Background> program_;
  std::string window_;
};

/// Where `whole` holds `part`, pixel for pixel.
std::optional<ui::Rect> find_picture(const Picture& whole, const Picture& part);

}  // namespace panelscope::test
