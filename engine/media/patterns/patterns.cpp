#include "engine/media/patterns/patterns.hpp"

#include <charconv>
#include <limits>

#include "engine/base/error.hpp"
#include "engine/base/suggestions.hpp"
#include "engine/media/patterns/signals.hpp"
#include "engine/media/patterns/test_card.hpp"

namespace panelscope {
namespace drawing {
namespace {

/// What follows a pattern's name. Its errors give the cause; open_pattern adds the input and an example.
struct PatternArgument {
  std::optional<std::string_view> text;

  [[nodiscard]] long long integer(std::string_view what, long long low, long long high,
                                  std::optional<long long> by_default = {}) const {
    const auto value = text ? parse_integer(*text) : by_default;
    if (!value || *value < low || *value > high)
      throw Error("{} must be a whole number from {} to {}", what, low, high);
    return *value;
  }

  [[nodiscard]] Color color() const {
    std::string_view digits = text.value_or("");
    if (digits.starts_with('#')) digits.remove_prefix(1);
    unsigned value = 0;
    const char* end = digits.data() + digits.size();
    if (digits.size() != 6 || std::from_chars(digits.data(), end, value, 16).ptr != end)
      throw Error("the colour must be six hexadecimal digits");
    return {1.0 * (value >> 16), 1.0 * (value >> 8 & 255), 1.0 * (value & 255)};
  }

  [[nodiscard]] Scheme scheme() const {
    const auto found = scheme_names.find(text.value_or(""));
    if (!found) throw Error("the scheme must be {}", spoken_list(scheme_names.all()));
    return *found;
  }

  [[nodiscard]] std::uint64_t seed() const {
    return integer("the seed", 0, std::numeric_limits<long long>::max(), 0);
  }
};

Rect middle_third(const Rect& whole) {
  const int left = (whole.width() - whole.width() / 3) / 2;
  const int top = (whole.height() - whole.height() / 3) / 2;
  return {left, top, left + whole.width() / 3, top + whole.height() / 3};
}

void draw_checker(Canvas& canvas, const PatternArgument& argument) {
  const auto side = argument.integer("the side of a square", 1, 4096, 1);
  canvas.paint(canvas.whole(), [=](int x, int y) { return (x / side + y / side) % 2 == 0 ? white : black; });
}

void draw_window(Canvas& canvas, const PatternArgument& argument) {
  canvas.fill(canvas.whole(), mid_gray);
  canvas.fill(middle_third(canvas.whole()), gray(argument.integer("the level", 0, 255, 0)));
}

void draw_stripes(Canvas& canvas, const PatternArgument& /*none*/) {
  const Rect block = middle_third(canvas.whole());
  canvas.fill(canvas.whole(), white);
  for (int y = block.top; y < block.bottom; y += 2) canvas.fill({block.left, y, block.right, y + 1}, black);
}

void draw_pinstripes(Canvas& canvas, const PatternArgument& /*none*/) {
  canvas.fill(canvas.whole(), mid_gray);
  canvas.paint(middle_third(canvas.whole()), [](int x, int) { return x % 2 == 0 ? mid_gray : black; });
}

/// A chequerboard for 120 frames, then mid grey for as long.
class BurnIn final : public PictureSource {
 public:
  explicit BurnIn(const PictureFormat& format) : board_(format.width, format.height), gray_(board_) {
    Canvas canvas(board_, format.pixel_aspect);
    canvas.paint(canvas.whole(), [&](int x, int y) {
      return (4 * x / format.width + 4 * y / format.height) % 2 == 0 ? white : black;
    });
    Canvas(gray_, format.pixel_aspect).fill(canvas.whole(), mid_gray);
  }

  const Picture& picture(std::int64_t frame) override { return frame % 240 < 120 ? board_ : gray_; }

 private:
  Picture board_;
  Picture gray_;
};

/// Each subpixel takes the top byte of the next SplitMix64 number, which is the same on every platform.
void draw_noise(Canvas& canvas, std::uint64_t state, bool binary) {
  const auto next = [&]() -> double {
    std::uint64_t bits = state += 0x9e3779b97f4a7c15;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
    return binary ? 255 * (bits >> 63) : bits >> 56;
  };
  canvas.paint(canvas.whole(), [&](int, int) { return Color{next(), next(), next()}; });
}

/// A square, a sixth of the height, that starts at the left edge and wraps round.
class MovingBox final : public PictureSource {
 public:
  MovingBox(const PictureFormat& format, std::int64_t pixels_a_frame, Color box = white, Color ground = black)
      : picture_(format.width, format.height),
        aspect_(format.pixel_aspect),
        step_(pixels_a_frame),
        box_(box),
        ground_(ground) {
    Canvas canvas(picture_, aspect_);
    canvas.fill(canvas.whole(), ground);
  }

  const Picture& picture(std::int64_t frame) override {
    draw(ground_);
    left_ = static_cast<int>(frame % picture_.width * step_ % picture_.width);
    draw(box_);
    return picture_;
  }

 private:
  void draw(const Color& color) {
    const int height = std::max(1, picture_.height / 6);
    const int width = std::max(1, static_cast<int>(height / aspect_));
    const int top = (picture_.height - height) / 2;
    Canvas canvas(picture_, aspect_);
    for (const int left : {left_, left_ - picture_.width})
      canvas.fill({left, top, left + width, top + height}, color);
  }

  Picture picture_;
  double aspect_;
  std::int64_t step_;
  Color box_;
  Color ground_;
  int left_ = 0;
};

/// Six bars across, as high as the picture.
class MovingBars final : public PictureSource {
 public:
  MovingBars(const PictureFormat& format, std::int64_t pixels_a_frame)
      : picture_(format.width, format.height), step_(pixels_a_frame) {}

  const Picture& picture(std::int64_t frame) override {
    const int period = std::max(2, picture_.width / 3);
    const auto moved = static_cast<int>(frame % period * step_ % period);
    const std::span<std::uint8_t> top = picture_.row(0);
    for (std::size_t dot = 0; dot < top.size(); ++dot)
      top[dot] = (dot / 3 + period - moved) % period < period / 2U ? 255 : 0;
    for (int y = 1; y < picture_.height; ++y) std::ranges::copy(top, picture_.row(y).begin());
    return picture_;
  }

 private:
  Picture picture_;
  std::int64_t step_;
};

std::unique_ptr<PictureSource> open_gray_box(const PictureFormat& format, const PatternArgument& levels) {
  const std::string_view text = levels.text.value_or("");
  const std::size_t comma = std::min(text.find(','), text.size());
  const auto level = [](std::string_view digits) {
    return gray(PatternArgument{digits}.integer("each level", 0, 255));
  };
  return std::make_unique<MovingBox>(format, 16, level(text.substr(0, comma)),
                                     level(text.substr(std::min(comma + 1, text.size()))));
}

/// A still pattern has `draw`, a moving one `open`.
struct Pattern {
  PatternInfo info;
  void (*draw)(Canvas&, const PatternArgument&) = nullptr;
  std::unique_ptr<PictureSource> (*open)(const PictureFormat&, const PatternArgument&) = nullptr;
};

constexpr auto patterns = std::to_array<Pattern>({
    {.info = {"testcard", "", "pattern:testcard", "A moving card with something for every artifact"},
     .open = [](const PictureFormat& format, const PatternArgument&) { return open_test_card(format); }},
    {{"gray", "N", "pattern:gray:128", "One grey level, 0 to 255"},
     [](Canvas& canvas, const PatternArgument& level) {
       canvas.fill(canvas.whole(), gray(level.integer("the level", 0, 255)));
     }},
    {{"color", "RRGGBB", "pattern:color:ff8000", "One colour, in hexadecimal"},
     [](Canvas& canvas, const PatternArgument& color) { canvas.fill(canvas.whole(), color.color()); }},
    {{"ramp", "", "pattern:ramp", "Black at the left to white at the right"},
     [](Canvas& canvas, const PatternArgument&) { draw_ramp(canvas, canvas.whole(), white); }},
    {{"steps", "[N]", "pattern:steps:16", "N grey steps from black to white (default 16)"},
     [](Canvas& canvas, const PatternArgument& count) {
       draw_steps(canvas, canvas.whole(), static_cast<int>(count.integer("the number of steps", 2, 256, 16)));
     }},
    {{"bars", "", "pattern:bars", "Eight bars of full colour"},
     [](Canvas& canvas, const PatternArgument&) { draw_bars(canvas, canvas.whole()); }},
    {{"inversion", "frame|line|column|dot|two-line", "pattern:inversion:dot",
      "Mid grey on the subpixels that share a polarity, black on the rest; shows flicker"},
     [](Canvas& canvas, const PatternArgument& name) {
       draw_inversion(canvas, canvas.whole(), name.scheme());
     }},
    {{"checker", "[PIXELS]", "pattern:checker:8", "White and black squares of this side (default 1)"},
     draw_checker},
    {{"window", "[LEVEL]", "pattern:window:255",
      "A centred box (default black) on mid grey; shows crosstalk"},
     draw_window},
    {{"stripes", "", "pattern:stripes", "A centred block of black and white rows on white; shows shadowing"},
     draw_stripes},
    {{"pinstripes", "", "pattern:pinstripes",
      "A centred block of grey and black columns on grey; shows a pull on Vcom"},
     draw_pinstripes},
    {.info = {"burn-in", "", "pattern:burn-in",
              "A chequerboard and mid grey, 120 frames each; shows image sticking"},
     .open = [](const PictureFormat& format, const PatternArgument&) -> std::unique_ptr<PictureSource> {
       return std::make_unique<BurnIn>(format);
     }},
    {.info = {"box", "[PIXELS_A_FRAME]", "pattern:box:8",
              "A white box moving right on black (default 8); shows ghosting"},
     .open = [](const PictureFormat& format, const PatternArgument& speed) -> std::unique_ptr<PictureSource> {
       return std::make_unique<MovingBox>(format, speed.integer("the speed", 0, 4096, 8));
     }},
    {.info = {"gray-box", "BOX,GROUND", "pattern:gray-box:160,96",
              "A box of one grey moving right on another; shows slow steps and overshoot"},
     .open = open_gray_box},
    {.info = {"moving-bars", "[PIXELS_A_FRAME]", "pattern:moving-bars:8",
              "White bars moving right on black (default 8); shows tearing"},
     .open = [](const PictureFormat& format, const PatternArgument& speed) -> std::unique_ptr<PictureSource> {
       return std::make_unique<MovingBars>(format, speed.integer("the speed", 0, 4096, 8));
     }},
    {{"noise", "[SEED]", "pattern:noise:1", "Still noise, each subpixel 0 to 255 (default seed 0)"},
     [](Canvas& canvas, const PatternArgument& seed) { draw_noise(canvas, seed.seed(), false); }},
    {{"binary-noise", "[SEED]", "pattern:binary-noise:1",
      "Still noise, each subpixel 0 or 255 (default seed 0)"},
     [](Canvas& canvas, const PatternArgument& seed) { draw_noise(canvas, seed.seed(), true); }},
});

const Pattern& find_pattern(std::string_view input, std::string_view typed) {
  std::string name = lower_case(typed);
  if (name == "grey") name = "gray";
  if (name == "colour") name = "color";
  std::vector<std::string> names;
  for (const Pattern& pattern : patterns) {
    if (pattern.info.name == name) return pattern;
    names.emplace_back(pattern.info.name);
  }
  if (name.empty()) throw Error("{}: name a pattern: {}", input, spoken_list(names));
  if (const auto meant = likely_meant(name, names))
    throw Error("{}: no pattern is named '{}'; did you mean '{}'?", input, typed, *meant);
  throw Error("{}: no pattern is named '{}'; there are {}", input, typed, spoken_list(names, "and"));
}

}  // namespace
}  // namespace drawing

std::span<const PatternInfo> all_patterns() {
  static constexpr auto infos = [] {
    std::array<PatternInfo, drawing::patterns.size()> result;
    std::ranges::transform(drawing::patterns, result.begin(), &drawing::Pattern::info);
    return result;
  }();
  return infos;
}

std::unique_ptr<PictureSource> open_pattern(std::string_view input, const PictureFormat& format) {
  const std::string_view rest = input.substr(pattern_prefix.size());
  const std::size_t colon = rest.find(':');
  const drawing::Pattern& pattern = drawing::find_pattern(input, rest.substr(0, colon));
  drawing::PatternArgument argument;
  if (colon != std::string_view::npos) argument.text = rest.substr(colon + 1);

  try {
    if (argument.text && pattern.info.argument.empty()) throw Error("this pattern takes no argument");
    if (pattern.open != nullptr) return pattern.open(format, argument);
    Picture picture(format.width, format.height);
    drawing::Canvas canvas(picture, format.pixel_aspect);
    pattern.draw(canvas, argument);
    return still_picture(std::move(picture), format);
  } catch (const Error& error) {
    throw Error("{}: {}, as in {}", input, error.what(), pattern.info.example);
  }
}

}  // namespace panelscope
