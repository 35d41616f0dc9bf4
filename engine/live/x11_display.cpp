#include "engine/live/x11_display.hpp"

#include <xcb/composite.h>
#include <xcb/xcb.h>

#include <cstdlib>
#include <cstring>

#include "engine/base/error.hpp"

namespace panelscope::live {
namespace {

template <class Reply>
using Owned = std::unique_ptr<Reply, decltype(&std::free)>;

/// Null if the request was refused, as for a window that is gone.
template <class Reply, class Cookie>
Owned<Reply> answer(xcb_connection_t* link, Reply* (*wait)(xcb_connection_t*, Cookie, xcb_generic_error_t**),
                    Cookie cookie) {
  xcb_generic_error_t* error = nullptr;
  Owned<Reply> reply(wait(link, cookie, &error), std::free);
  const Owned<xcb_generic_error_t> refusal(error, std::free);
  if (xcb_connection_has_error(link) != 0) throw Error("the X11 display has gone");
  return reply;
}

bool granted(xcb_connection_t* link, xcb_void_cookie_t cookie) {
  return !Owned<xcb_generic_error_t>(xcb_request_check(link, cookie), std::free);
}

}  // namespace

Picture X11Image::picture() const {
  const std::size_t stride = bytes.size() / height;
  if (depth == 16 ? stride < 2U * width : depth < 24 || stride < 4U * width)
    throw Error("its pixels have {} bits, and only 16, 24, 30 and 32 are read", depth);
  Picture picture(width, height);
  std::uint8_t* rgb = picture.rgb.data();
  for (int y = 0; y < height; ++y) {
    const std::uint8_t* from = &bytes[y * stride];
    for (int x = 0; x < width && depth == 16; ++x, from += 2) {
      const unsigned pixel = from[0] | from[1] << 8;
      *rgb++ = ((pixel >> 11) * 255 + 15) / 31;
      *rgb++ = ((pixel >> 5 & 63) * 255 + 31) / 63;
      *rgb++ = ((pixel & 31) * 255 + 15) / 31;
    }
    const int bits = depth == 30 ? 10 : 8;
    for (int x = 0; x < width && depth != 16; ++x, from += 4) {
      std::uint32_t pixel = 0;
      std::memcpy(&pixel, from, sizeof pixel);
      for (int channel = 3; channel > 0; --channel) *rgb++ = pixel >> (channel * bits - 8);
    }
  }
  return picture;
}

X11Display::X11Display() : link_(nullptr, xcb_disconnect) {
  int number = 0;
  link_.reset(xcb_connect(nullptr, &number));
  xcb_connection_t* link = link_.get();
  if (xcb_connection_has_error(link) != 0)
    throw Error(
        "there is no X11 display. Under Wayland, DISPLAY must name Xwayland, and the program run on that");
  xcb_screen_iterator_t screen = xcb_setup_roots_iterator(xcb_get_setup(link));
  for (; number > 0; --number) xcb_screen_next(&screen);
  root_ = screen.data->root;
  constexpr std::string_view kTitle = "_NET_WM_NAME";
  if (const auto atom =
          answer(link, xcb_intern_atom_reply, xcb_intern_atom(link, 0, kTitle.size(), kTitle.data())))
    title_atom_ = atom->atom;
  const xcb_query_extension_reply_t* composite = xcb_get_extension_data(link, &xcb_composite_id);
  composites_ = composite != nullptr && composite->present != 0 &&
                answer(link, xcb_composite_query_version_reply, xcb_composite_query_version(link, 0, 2));
}

std::string X11Display::property(std::uint32_t window, std::uint32_t atom) const {
  constexpr std::uint32_t kMostWords = 256;
  const auto reply =
      answer(link_.get(), xcb_get_property_reply,
             xcb_get_property(link_.get(), 0, window, atom, XCB_GET_PROPERTY_TYPE_ANY, 0, kMostWords));
  if (!reply) return {};
  const std::string text(static_cast<const char*>(xcb_get_property_value(reply.get())),
                         xcb_get_property_value_length(reply.get()));
  return text.substr(0, text.find('\0'));
}

void X11Display::collect(std::uint32_t parent, int depth, std::vector<X11Window>& found) const {
  // A window manager puts a frame or two around each program's window.
  constexpr int kMostFrames = 3;
  const auto tree = answer(link_.get(), xcb_query_tree_reply, xcb_query_tree(link_.get(), parent));
  if (!tree) return;
  for (int i = xcb_query_tree_children_length(tree.get()); i-- > 0;) {
    const xcb_window_t child = xcb_query_tree_children(tree.get())[i];
    if (!area_of(child)) continue;
    X11Window window{child, property(child, title_atom_), property(child, XCB_ATOM_WM_CLASS)};
    if (window.title.empty()) window.title = property(child, XCB_ATOM_WM_NAME);
    const std::size_t before = found.size();
    if (depth < kMostFrames && (window.title.empty() || window.instance.empty()))
      collect(child, depth + 1, found);
    if (found.size() == before && !(window.title + window.instance).empty())
      found.push_back(std::move(window));
  }
}

std::vector<X11Window> X11Display::windows() const {
  std::vector<X11Window> found;
  collect(root_, 0, found);
  return found;
}

std::optional<ScreenArea> X11Display::area_of(std::uint32_t window) const {
  xcb_connection_t* link = link_.get();
  const auto state = answer(link, xcb_get_window_attributes_reply, xcb_get_window_attributes(link, window));
  if (!state || state->map_state != XCB_MAP_STATE_VIEWABLE || state->_class != XCB_WINDOW_CLASS_INPUT_OUTPUT)
    return std::nullopt;
  const auto size = answer(link, xcb_get_geometry_reply, xcb_get_geometry(link, window));
  return size ? std::optional(ScreenArea{0, 0, size->width, size->height}) : std::nullopt;
}

void X11Display::keep_whole(std::uint32_t window) const {
  // If this is refused, `image` takes what the screen shows.
  if (composites_)
    granted(link_.get(),
            xcb_composite_redirect_window_checked(link_.get(), window, XCB_COMPOSITE_REDIRECT_AUTOMATIC));
}

std::optional<X11Image> X11Display::image(std::uint32_t window, ScreenArea area) const {
  xcb_connection_t* link = link_.get();
  const xcb_pixmap_t pixmap = xcb_generate_id(link);
  const bool kept = composites_ && window != root_ &&
                    granted(link, xcb_composite_name_window_pixmap_checked(link, window, pixmap));
  // The pixmap has the window's border too.
  const auto outline = kept ? answer(link, xcb_get_geometry_reply, xcb_get_geometry(link, window))
                            : Owned<xcb_get_geometry_reply_t>(nullptr, std::free);
  const int border = outline ? outline->border_width : 0;
  const std::shared_ptr<xcb_get_image_reply_t> reply =
      answer(link, xcb_get_image_reply,
             xcb_get_image(link, XCB_IMAGE_FORMAT_Z_PIXMAP, kept ? pixmap : window,
                           static_cast<std::int16_t>(area.x + border),
                           static_cast<std::int16_t>(area.y + border), area.width, area.height, ~0U));
  if (kept) xcb_free_pixmap(link, pixmap);
  if (!reply) return std::nullopt;
  return X11Image{reply, std::span(xcb_get_image_data(reply.get()), xcb_get_image_data_length(reply.get())),
                  area.width, area.height, reply->depth};
}

}  // namespace panelscope::live
