// The window of the host system, by SDL.
#pragma once

#include <memory>
#include <string>

#include "engine/glass/vulkan/driver.hpp"
#include "engine/panel/panel.hpp"
#include "engine/ui/model/geometry.hpp"

struct SDL_Window;

namespace panelscope::ui {

class Window {
 public:
  /// Sized for this glass, unless `chosen` is the size that the user gave it before. Throws Error if there is
  /// no display.
  Window(const Panel::Glass& glass, Size chosen);

  /// In the window system's units. Empty unless the user has sized it, now or before.
  [[nodiscard]] Size chosen_size() const;
  [[nodiscard]] gpu::WindowNeeds vulkan_needs() const;
  /// Empty while the window is minimised.
  [[nodiscard]] Size drawable_size() const;
  /// PANELSCOPE_UI_SCALE in the environment overrides what the screen says of itself.
  [[nodiscard]] Density density() const;
  /// Whether `show_pixels` is the way to show what a software device draws. Under X11 it goes through
  /// shared memory, where Mesa's swapchain sends every frame down the socket. PANELSCOPE_SWAPCHAIN=1 in
  /// the environment makes this false.
  [[nodiscard]] bool shares_memory() const;
  /// Whether `put_pixels` has so many to fill, which it may not while the window is being resized.
  [[nodiscard]] bool has_pixels(Size size) const;
  /// `stride` is the number of pixels from one row to the next.
  void put_pixels(const std::uint32_t* pixels, int stride, Rect place, bool blue_first) const;
  /// Sends what was put there to the screen. False if that failed.
  [[nodiscard]] bool show_pixels(Rect place) const;
  void set_title(const std::string& title);
  [[nodiscard]] SDL_Window* handle() const { return window_.get(); }

 private:
  struct Video {
    Video();
    Video(const Video&) = delete;
    Video& operator=(const Video&) = delete;
    ~Video();
  };

  std::optional<float> chosen_scale_;
  /// Empty if the size is the user's.
  Size own_size_;
  Video video_;
  std::unique_ptr<SDL_Window, void (*)(SDL_Window*)> window_;
};

}  // namespace panelscope::ui
