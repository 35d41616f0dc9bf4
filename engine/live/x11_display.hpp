// The windows of an X11 display and their pixels, over a connection of its own.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/media/codecs/video.hpp"

struct xcb_connection_t;

namespace panelscope::live {

struct ScreenArea {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;
};

struct X11Window {
  std::uint32_t id = 0;
  std::string title;
  /// The program's own name for itself.
  std::string instance;
};

/// Pixels as the server sent them.
struct X11Image {
  std::shared_ptr<const void> owner;
  std::span<const std::uint8_t> bytes;
  int width = 0;
  int height = 0;
  int depth = 0;

  [[nodiscard]] Picture picture() const;
};

/// Every call throws Error once the connection is lost.
class X11Display {
 public:
  /// The one that DISPLAY names. Throws Error if there is none.
  X11Display();

  [[nodiscard]] std::uint32_t root() const { return root_; }
  /// Those that are shown and have a name, from the topmost.
  [[nodiscard]] std::vector<X11Window> windows() const;
  /// Nothing if it is gone or hidden.
  [[nodiscard]] std::optional<ScreenArea> area_of(std::uint32_t window) const;
  /// Has the server keep all of the window's pixels, also where others cover it.
  void keep_whole(std::uint32_t window) const;
  /// `area` lies within the window. Nothing if that has gone or changed meanwhile.
  [[nodiscard]] std::optional<X11Image> image(std::uint32_t window, ScreenArea area) const;

 private:
  [[nodiscard]] std::string property(std::uint32_t window, std::uint32_t atom) const;
  void collect(std::uint32_t parent, int depth, std::vector<X11Window>& found) const;

  std::unique_ptr<xcb_connection_t, void (*)(xcb_connection_t*)> link_;
  std::uint32_t root_ = 0;
  std::uint32_t title_atom_ = 0;
  bool composites_ = false;
};

}  // namespace panelscope::live
