// Under Wayland a swapchain that waits for the screen does so inside vkQueuePresentKHR, which takes no
// timeout, and for as long as the window is hidden. So there the swapchain does not wait, and this does in
// its place.
#pragma once

#include <chrono>
#include <memory>

struct SDL_Window;
struct wl_callback;
struct wl_display;
struct wl_event_queue;
struct wl_surface;

namespace panelscope::ui {

class WaylandBeat {
 public:
  /// Nothing unless the window is one of Wayland.
  static std::unique_ptr<WaylandBeat> of(SDL_Window* window);

  WaylandBeat(wl_display* display, wl_surface* surface);
  WaylandBeat(const WaylandBeat&) = delete;
  WaylandBeat& operator=(const WaylandBeat&) = delete;
  ~WaylandBeat();

  /// Before an image is presented: asks to hear when the compositor wants the one after it.
  void ask();
  /// Whether it does, or did within that time.
  bool wait(std::chrono::milliseconds longest);
  /// The image was not presented, so no answer will come.
  void cancel();

 private:
  wl_display* display_;
  /// A queue of its own, so that waiting handles none of SDL's events.
  wl_event_queue* queue_;
  wl_surface* surface_;
  wl_callback* asked_ = nullptr;
};

}  // namespace panelscope::ui
