#include <algorithm>
#include <charconv>
#include <regex>

#include "engine/base/error.hpp"
#include "engine/live/sources.hpp"
#include "engine/live/x11_display.hpp"
#include "engine/media/open_pictures.hpp"

namespace panelscope::live {
namespace {

using namespace std::chrono_literals;

/// WIDTHxHEIGHT, with +X+Y unless it lies in the top left corner.
std::optional<ScreenArea> parse_area(const std::string& text) {
  constexpr std::size_t kLongest = 24;
  std::smatch parts;
  if (text.size() > kLongest ||
      !std::regex_match(text, parts,
                        std::regex(R"(([1-9]\d{0,4})[xX]([1-9]\d{0,4})(?:\+(\d{1,5})\+(\d{1,5}))?)")))
    return std::nullopt;
  const auto number = [&](int part) { return static_cast<int>(parse_integer(parts.str(part)).value_or(0)); };
  return ScreenArea{number(3), number(4), number(1), number(2)};
}

std::optional<std::uint32_t> parse_window_id(const std::string& text) {
  const bool hex = text.starts_with("0x");
  std::uint32_t id = 0;
  const auto [end, error] =
      std::from_chars(text.data() + (hex ? 2 : 0), text.data() + text.size(), id, hex ? 16 : 10);
  return error == std::errc{} && end == text.data() + text.size() ? std::optional(id) : std::nullopt;
}

class ScreenSource {
 public:
  explicit ScreenSource(const std::string& input) {
    const std::string rest = input.substr(input.find(':') + 1);
    if (input.starts_with(screen_prefix)) {
      area_ = parse_area(rest);
      if (!area_ && !rest.empty())
        throw Error("expected screen:[WIDTHxHEIGHT+X+Y], as in screen:320x240+100+50");
      // An area that is not on the screen is refused at once.
      area_within(display_.area_of(display_.root()).value());
      return;
    }
    const std::size_t at = rest.rfind('@');
    if (at != std::string::npos) area_ = parse_area(rest.substr(at + 1));
    title_ = area_ ? rest.substr(0, at) : rest;
    if (title_.empty()) throw Error("name a window by a part of its title, or by its id{}", listing());
  }

  [[nodiscard]] std::string wanted() const {
    return title_.empty() ? "the screen" : fmt::format("a window called \"{}\"{}", title_, listing());
  }

  void run(Feed& feed, const std::stop_token& stop) const {
    do {
      if (const std::optional<std::uint32_t> window = find(feed)) follow(*window, feed, stop);
      if (!stop.stop_requested()) feed.wait_for(wanted());
    } while (sleep_until(std::chrono::steady_clock::now() + 200ms, stop));
  }

 private:
  /// Our own window has the input's name in its title, and so may the terminal that started it.
  [[nodiscard]] std::vector<X11Window> other_windows() const {
    std::vector<X11Window> windows = display_.windows();
    std::erase_if(windows, [](const X11Window& window) {
      return window.title == "panelscope" || window.title.find(window_prefix) != std::string::npos;
    });
    return windows;
  }

  [[nodiscard]] std::string listing() const {
    constexpr std::size_t kMostListed = 12;
    std::vector<std::string> titles;
    for (const X11Window& window : other_windows()) {
      if (titles.size() < kMostListed && !window.title.empty())
        titles.push_back(fmt::format("\"{:.60}\"", window.title));
    }
    return titles.empty() ? "" : "; the screen has " + spoken_list(titles, "and");
  }

  std::optional<std::uint32_t> find(Feed& feed) const {
    if (title_.empty()) return display_.root();
    if (const auto id = parse_window_id(title_); id && display_.area_of(*id)) return id;
    const std::string name = lower_case(title_);
    const auto likeness = [&](const X11Window& window) {
      const std::string title = lower_case(window.title);
      return title == name                           ? 3
             : lower_case(window.instance) == name   ? 2
             : title.find(name) != std::string::npos ? 1
                                                     : 0;
    };
    const std::vector<X11Window> windows = other_windows();
    const auto best = std::ranges::max_element(windows, {}, likeness);
    if (best == windows.end() || likeness(*best) == 0) return std::nullopt;
    const auto alike = std::ranges::count(windows, likeness(*best), likeness);
    if (alike > 1 || likeness(*best) == 1) {
      feed.remark(fmt::format("taken to be the window \"{}\"{}, which is window:{:#x}", best->title,
                              alike > 1 ? fmt::format(", the topmost of {} that match", alike) : "",
                              best->id));
    }
    return best->id;
  }

  ScreenArea area_within(ScreenArea whole) const {  // NOLINT(modernize-use-nodiscard): it may only check.
    if (area_ && (area_->x + area_->width > whole.width || area_->y + area_->height > whole.height))
      throw Error("the area reaches beyond the {}, which is {}x{}", title_.empty() ? "screen" : "window",
                  whole.width, whole.height);
    return area_.value_or(whole);
  }

  /// Until the window is closed or hidden. Only a picture that has changed is handed on.
  void follow(std::uint32_t window, Feed& feed, const std::stop_token& stop) const {
    if (window != display_.root()) display_.keep_whole(window);
    X11Image last;
    for (auto next = std::chrono::steady_clock::now(); sleep_until(next, stop);) {
      const auto began = std::chrono::steady_clock::now();
      const std::optional<ScreenArea> whole = display_.area_of(window);
      if (!whole) return;
      try {
        const std::optional<X11Image> image = display_.image(window, area_within(*whole));
        if (!image && title_.empty())
          throw Error("the display does not give its pixels; under Wayland, name a window");
        if (!image) return;
        if (image->width != last.width || !std::ranges::equal(image->bytes, last.bytes))
          feed.offer([image] { return VideoFrame{image->picture(), std::nullopt}; });
        last = *image;
      } catch (const Error& error) {
        feed.fail(error.what());
        last = {};
      }
      // A large area gets half of the time at most, and leaves the rest to the panel.
      next = began + std::max<std::chrono::nanoseconds>(feed.frame_period(),
                                                        2 * (std::chrono::steady_clock::now() - began));
    }
  }

  X11Display display_;
  /// Empty for the screen.
  std::string title_;
  std::optional<ScreenArea> area_;
};

}  // namespace

std::shared_ptr<Feed> feed_of_screen(const std::string& input, const PictureFormat& format) {
  try {
    const auto source = std::make_shared<const ScreenSource>(input);
    return std::make_shared<Feed>(
        input, format, source->wanted(),
        [source](Feed& feed, const std::stop_token& stop) { source->run(feed, stop); });
  } catch (const Error& cause) {
    throw Error("{}: {}", input, cause.what());
  }
}

}  // namespace panelscope::live
