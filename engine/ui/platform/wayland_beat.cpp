#include "engine/ui/platform/wayland_beat.hpp"

// Xlib's macros, such as None and Status, would break the files that are compiled together with this one.
#include <SDL_config.h>
#undef SDL_VIDEO_DRIVER_X11
#include <SDL_syswm.h>
#include <poll.h>
#include <wayland-client.h>
#include <utility>

namespace panelscope::ui {

std::unique_ptr<WaylandBeat> WaylandBeat::of(SDL_Window* window) {
  SDL_SysWMinfo system{};
  SDL_VERSION(&system.version);
  if (SDL_GetWindowWMInfo(window, &system) != SDL_TRUE || system.subsystem != SDL_SYSWM_WAYLAND)
    return nullptr;
  return std::make_unique<WaylandBeat>(system.info.wl.display, system.info.wl.surface);
}

WaylandBeat::WaylandBeat(wl_display* display, wl_surface* surface)
    : display_(display),
      queue_(wl_display_create_queue(display)),
      surface_(static_cast<wl_surface*>(wl_proxy_create_wrapper(surface))) {
  wl_proxy_set_queue(reinterpret_cast<wl_proxy*>(surface_), queue_);
}

WaylandBeat::~WaylandBeat() {
  cancel();
  wl_proxy_wrapper_destroy(surface_);
  wl_event_queue_destroy(queue_);
}

void WaylandBeat::ask() {
  static constexpr wl_callback_listener kListener{
      [](void* beat, wl_callback* /*callback*/, std::uint32_t /*time*/) {
        static_cast<WaylandBeat*>(beat)->cancel();
      }};
  cancel();
  asked_ = wl_surface_frame(surface_);
  wl_callback_add_listener(asked_, &kListener, this);
}

bool WaylandBeat::wait(std::chrono::milliseconds longest) {
  const auto end = std::chrono::steady_clock::now() + longest;
  while (asked_ != nullptr) {
    // If the connection is lost, presenting will say so.
    if (wl_display_dispatch_queue_pending(display_, queue_) < 0) return true;
    if (asked_ == nullptr || wl_display_prepare_read_queue(display_, queue_) != 0) continue;
    wl_display_flush(display_);
    const auto left = std::chrono::ceil<std::chrono::milliseconds>(end - std::chrono::steady_clock::now());
    pollfd socket{wl_display_get_fd(display_), POLLIN, 0};
    if (left.count() <= 0 || poll(&socket, 1, static_cast<int>(left.count())) <= 0) {
      wl_display_cancel_read(display_);
      return false;
    }
    wl_display_read_events(display_);
  }
  return true;
}

void WaylandBeat::cancel() {
  if (asked_ != nullptr) wl_callback_destroy(std::exchange(asked_, nullptr));
}

}  // namespace panelscope::ui
