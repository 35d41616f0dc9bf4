#include "engine/ui/platform/window.hpp"

#include <SDL.h>
#include <SDL_vulkan.h>

#include <algorithm>
#include <cmath>

#include "engine/base/error.hpp"
#include "engine/ui/model/layout.hpp"

namespace panelscope::ui {
namespace {

std::string_view environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

Error no_display(std::string_view cause) {
  return Error("there is no display for a window ({}). `panelscope capture INPUT -o FILE.png` needs none",
               cause);
}

std::optional<float> scale_from_environment() {
  const std::string_view text = environment("PANELSCOPE_UI_SCALE");
  if (text.empty()) return std::nullopt;
  const std::optional<double> scale = parse_number(text);
  if (!scale || *scale < 0.5 || *scale > 4)
    throw Error("PANELSCOPE_UI_SCALE must be a number from 0.5 to 4, not \"{}\"", text);
  return *scale;
}

/// X11 counts in pixels and gives only the screen's dots per inch. Other systems scale by themselves.
float screen_magnification(int display) {
  float dpi = 0;
  if (std::string_view(SDL_GetCurrentVideoDriver()) != "x11" ||
      SDL_GetDisplayDPI(display, nullptr, &dpi, nullptr) != 0)
    return 1;
  return std::clamp(std::floor(dpi / 96 * 4 + 0.1F) / 4, 1.0F, 3.0F);
}

/// A window manager tells of its frame only once the window is there, and may let that push the window off
/// the screen. Gives the new size.
Size fit_with_frame(SDL_Window* window, Size size, const SDL_Rect& screen) {
  int top = 0;
  int left = 0;
  int bottom = 0;
  int right = 0;
  SDL_PumpEvents();
  SDL_GetWindowBordersSize(window, &top, &left, &bottom, &right);
  const Size room{screen.w - left - right, screen.h - top - bottom};
  const Size fitting{std::min(size.width, room.width), std::min(size.height, room.height)};
  if (fitting == size) return size;
  SDL_SetWindowSize(window, fitting.width, fitting.height);
  SDL_SetWindowPosition(window, screen.x + left + (room.width - fitting.width) / 2,
                        screen.y + top + (room.height - fitting.height) / 2);
  return fitting;
}

const SDL_Surface& surface_of(SDL_Window* window) {
  const SDL_Surface* surface = SDL_GetWindowSurface(window);
  if (surface == nullptr) throw Error("cannot draw into the window: {}", SDL_GetError());
  return *surface;
}

}  // namespace

Window::Video::Video() {
  if (environment("SDL_VIDEODRIVER").empty() && environment("WAYLAND_DISPLAY").empty()) {
    if (environment("DISPLAY").empty()) throw no_display("neither DISPLAY nor WAYLAND_DISPLAY is set");
    // Otherwise SDL falls back on a driver that shows nothing.
    SDL_SetHint(SDL_HINT_VIDEODRIVER, "x11");
  }
  SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
  SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
  SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
  // The close button may ask about unsaved changes, and SDL_QUIT is left to signals, which may not.
  SDL_SetHint(SDL_HINT_QUIT_ON_LAST_WINDOW_CLOSE, "0");
  if (SDL_Init(SDL_INIT_VIDEO) != 0) throw no_display(SDL_GetError());
  const std::string driver = SDL_GetCurrentVideoDriver();
  if (driver == "offscreen" || driver == "dummy") {
    SDL_Quit();
    throw no_display("SDL has only its " + driver + " driver");
  }
}

Window::Video::~Video() { SDL_Quit(); }

Window::Window(const Panel::Glass& glass, Size chosen)
    : chosen_scale_(scale_from_environment()), window_(nullptr, SDL_DestroyWindow) {
  SDL_Rect screen{0, 0, 1920, 1080};
  SDL_GetDisplayUsableBounds(0, &screen);
  if (std::string_view(SDL_GetCurrentVideoDriver()) == "wayland") {
    // Wayland tells of no task bar and no frame, and need not shrink a window that leaves no room for them.
    constexpr Size kFrameAndBar{8, 64};
    screen.w -= kFrameAndBar.width;
    screen.h -= kFrameAndBar.height;
  }
  if (chosen.empty())
    own_size_ =
        first_window_size({screen.w, screen.h}, glass, chosen_scale_.value_or(screen_magnification(0)));
  const Size size =
      chosen.empty() ? own_size_ : Size{std::min(chosen.width, screen.w), std::min(chosen.height, screen.h)};
  window_.reset(SDL_CreateWindow("panelscope", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, size.width,
                                 size.height,
                                 SDL_WINDOW_VULKAN | SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI));
  if (!window_) {
    throw Error(
        "cannot open a Vulkan window ({}). Install the package mesa-vulkan-drivers, which works without a "
        "GPU, or your GPU's Vulkan driver",
        SDL_GetError());
  }
  SDL_SetWindowMinimumSize(handle(), 480, 320);
  const Size framed = fit_with_frame(handle(), size, screen);
  if (chosen.empty()) own_size_ = framed;
}

Size Window::chosen_size() const {
  Size size;
  SDL_GetWindowSize(handle(), &size.width, &size.height);
  return size == own_size_ ? Size{} : size;
}

gpu::WindowNeeds Window::vulkan_needs() const {
  gpu::WindowNeeds needs;
  unsigned count = 0;
  SDL_Vulkan_GetInstanceExtensions(handle(), &count, nullptr);
  needs.instance_extensions.resize(count);
  SDL_Vulkan_GetInstanceExtensions(handle(), &count, needs.instance_extensions.data());
  needs.make_surface = [window = handle()](VkInstance instance) {
    VkSurfaceKHR surface = VK_NULL_HANDLE;
    if (SDL_Vulkan_CreateSurface(window, instance, &surface) != SDL_TRUE)
      throw Error("cannot draw into the window with Vulkan: {}", SDL_GetError());
    return surface;
  };
  return needs;
}

Size Window::drawable_size() const {
  Size size;
  if ((SDL_GetWindowFlags(handle()) & SDL_WINDOW_MINIMIZED) == 0)
    SDL_Vulkan_GetDrawableSize(handle(), &size.width, &size.height);
  return size;
}

Density Window::density() const {
  int units = 0;
  SDL_GetWindowSize(handle(), &units, nullptr);
  // Rounded, so that a fractional scale does not change with every size of the window.
  const float ratio = std::max(1.0F, std::round(20.0F * drawable_size().width / std::max(units, 1)) / 20);
  return {ratio, chosen_scale_.value_or(screen_magnification(SDL_GetWindowDisplayIndex(handle())))};
}

bool Window::shares_memory() const {
  return std::string_view(SDL_GetCurrentVideoDriver()) == "x11" && environment("PANELSCOPE_SWAPCHAIN") != "1";
}

bool Window::has_pixels(Size size) const {
  const SDL_Surface& surface = surface_of(handle());
  return Size{surface.w, surface.h} == size;
}

void Window::put_pixels(const std::uint32_t* pixels, int stride, Rect place, bool blue_first) const {
  const SDL_Surface& surface = surface_of(handle());
  std::byte* corner = static_cast<std::byte*>(surface.pixels) + place.y * surface.pitch +
                      place.x * surface.format->BytesPerPixel;
  if (SDL_ConvertPixels(place.width, place.height,
                        blue_first ? SDL_PIXELFORMAT_XRGB8888 : SDL_PIXELFORMAT_XBGR8888, pixels, 4 * stride,
                        surface.format->format, corner, surface.pitch) != 0)
    throw Error("cannot draw into the window: {}", SDL_GetError());
}

bool Window::show_pixels(Rect place) const {
  const SDL_Rect changed{place.x, place.y, place.width, place.height};
  return SDL_UpdateWindowSurfaceRects(handle(), &changed, 1) == 0;
}

// NOLINTNEXTLINE(readability-make-member-function-const): it changes the window.
void Window::set_title(const std::string& title) {
  if (title != SDL_GetWindowTitle(handle())) SDL_SetWindowTitle(handle(), title.c_str());
}

}  // namespace panelscope::ui
