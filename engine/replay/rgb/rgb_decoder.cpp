#include "engine/replay/rgb/rgb_decoder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "engine/base/text.hpp"
#include "engine/loader/panel_file.hpp"
#include "engine/modules/module_kind.hpp"
#include "engine/panel/violation.hpp"
#include "engine/replay/rgb/video_modes.hpp"

namespace panelscope {
namespace {

/// No VSYNC pulse has more lines.
constexpr int kLongestSyncLines = 12;

/// The standard that has just so much between its sync pulses, or null.
const VideoMode* mode_with_span(const Raster& raster) {
  const auto mode = std::ranges::find_if(standard_modes(), [&](const VideoMode& known) {
    return known.across.total() - known.across.sync == raster.width() &&
           known.down.total() - known.down.sync == raster.height();
  });
  return mode == standard_modes().end() ? nullptr : &*mode;
}

Box light_of(const Raster& raster, int first_line = 0) {
  Box light;
  const auto lit = [](std::uint8_t value) { return value != 0; };
  for (int y = first_line; y < raster.height(); ++y) {
    const std::vector<std::uint8_t>& line = raster.lines[y];
    const auto first = std::ranges::find_if(line, lit);
    if (first == line.end()) continue;
    const auto end = std::find_if(line.rbegin(), line.rend(), lit).base();
    light.across.add(
        {static_cast<int>(first - line.begin()) / 3, static_cast<int>(end - line.begin() + 2) / 3});
    light.down.add({y, y + 1});
  }
  return light;
}

bool is_black(const Picture& picture) {
  return std::ranges::count(picture.rgb, 0) == std::ssize(picture.rgb);
}

/// Whether a design's first picture is not yet its real one: it is black, or spoilt at the top while a
/// pipeline fills.
bool shows_reset(const Picture& first, const Picture& next) {
  constexpr int kTopShare = 16;
  const auto top = std::ssize(first.rgb) / kTopShare;
  return first != next &&
         (is_black(first) || std::equal(first.rgb.begin() + top, first.rgb.end(), next.rgb.begin() + top));
}

/// A panel of this size: a built-in one of the same family, else any of the same matrix, else a sized one.
/// A panel with colours of its own would tint the picture, and is passed over.
std::string panel_of_size(const Panel& like, GlassSize size, bool gray) {
  std::string found =
      SizedPanel{gray ? SizedPanel::Kind::stn : SizedPanel::Kind::tft, size.columns, size.rows}.name();
  for (const std::string& name : driver_panel_names()) {
    const Panel other = load_panel(name);
    if (other.glass.columns != size.columns || other.glass.rows != size.rows || other.color() == gray ||
        other.optics.color == ColorScale::absolute)
      continue;
    if (&kind_of(other) == &kind_of(like)) return name;
    if ((traits_of(other).matrix == Matrix::passive) == gray) found = name;
  }
  return found;
}

}  // namespace

RgbDecoder::RgbDecoder(Panel panel, PinSet connected, const RasterFacts& facts, Handler on_picture)
    : panel_(std::move(panel)),
      layout_(facts.layout),
      cutter_(connected, layout_,
              {[this](const Raster& raster) { take_line(raster); },
               [this](Raster& raster, bool cut_off) { take_frame(raster, cut_off); }}),
      porch_(by_syncs() ? facts.back_porch : BackPorch{}),
      on_picture_(std::move(on_picture)) {
  if (layout_ && !layout_->porch_awaits_light) porch_ = layout_->porch;
}

void RgbDecoder::set_pins(Picoseconds time, const PinLevels& levels) {
  if (before_ && levels.high(Pin::PCLK) && !before_->high(Pin::PCLK)) {
    if (clock_time_) {
      note_stop(time, "pauses");
      clock_period_ = std::min(clock_period_.value_or(Picoseconds::max()), time - *clock_time_);
    }
    clock_time_ = time;
  }
  if (before_) cutter_.follow(time, *before_, levels);
  before_ = levels;
}

void RgbDecoder::note_stop(Picoseconds time, std::string_view verb) {
  constexpr int kClocksOfAStop = 100;
  if (noted_stop_ || !clock_time_ || !clock_period_) return;
  const Picoseconds wait = time - *clock_time_;
  if (wait / kClocksOfAStop <= *clock_period_ || to_seconds(wait) * panel_.timing.refresh_hz <= 1) return;
  noted_stop_ = true;
  notes_.push_back(
      fmt::format("the scan {} at {}: PCLK stands for {}. The panel's own controller holds the picture here, "
                  "which a real one may not",
                  verb, with_prefix(to_seconds(*clock_time_), "s"), with_prefix(to_seconds(wait), "s")));
}

void RgbDecoder::take_line(const Raster& raster) {
  if (!waiting_ || raster.height() <= (by_syncs() ? kLongestSyncLines : 0)) return;
  period_ = raster.first_end - waiting_->since;
  hand_on();
}

BackPorch RgbDecoder::find_porch(const Raster& raster) {
  const Box light = light_of(raster);
  if (light.down.empty()) return layout_ ? layout_->porch : BackPorch{};

  const VideoMode* mode = mode_with_span(raster);
  GlassSize size = mode != nullptr ? GlassSize{mode->across.visible, mode->down.visible}
                                   : GlassSize{panel_.glass.columns, panel_.glass.rows};
  BackPorch expected = mode != nullptr
                           ? BackPorch{mode->across.back_porch, mode->down.back_porch}
                           : BackPorch{raster.width() - size.columns, raster.height() - size.rows};
  if (layout_) {
    size = {layout_->columns, layout_->rows};
    expected = layout_->porch;
  }
  const BackPorch porch{place_picture(light.across, size.columns, raster.width(), expected.clocks),
                        place_picture(light.down, size.rows, raster.height(), expected.lines)};
  if (!layout_) {
    notes_.push_back(
        fmt::format("there is no DE, so the picture is placed by {}, as with --back-porch {},{}; give other "
                    "values to move it",
                    mode != nullptr ? "the standard timing" : "its pixels that are not black", porch.clocks,
                    porch.lines));
  } else if (porch.clocks != expected.clocks || porch.lines != expected.lines) {
    notes_.push_back(fmt::format("the first light, in frame {}, moves the picture to --back-porch {},{}",
                                 pictures_, porch.clocks, porch.lines));
  }
  porch_ = porch;
  return porch;
}

void RgbDecoder::note_size(const Raster& raster) {
  const GlassSize glass{panel_.glass.columns, panel_.glass.rows};
  GlassSize size =
      layout_ ? GlassSize{layout_->columns, layout_->rows} : GlassSize{raster.width(), raster.height()};
  if (!layout_ && by_syncs()) {
    const VideoMode* mode = mode_with_span(raster);
    if (mode == nullptr && size.columns >= glass.columns && size.rows >= glass.rows) return;
    if (mode != nullptr) size = {mode->across.visible, mode->down.visible};
  }
  if (size == glass) return;
  notes_.push_back(fmt::format(
      "the picture seems to be {}x{}, but {} is {}x{}, so it is shown from the top left: try -p {}",
      size.columns, size.rows, panel_.name, glass.columns, glass.rows,
      panel_of_size(panel_, size, layout_ && layout_->gray_bits > 0)));
}

/// Tells once of a frame that is not as the layout has it.
void RgbDecoder::note_departure(const Raster& raster, int lines_above) {
  if (noted_departure_ || !layout_) return;
  std::string how;
  // Without DE the first line and the last may be cut by VSYNC.
  const int margin = by_syncs() || opening_ ? 1 : 0;
  for (int line = margin; line < raster.height() - margin && how.empty(); ++line) {
    const int extra = raster.width_of(line) - layout_->span_clocks;
    if (std::abs(extra) <= layout_->slack_clocks) continue;
    how = fmt::format("line {} is {} {}", line + lines_above - layout_->porch.lines,
                      counted(std::abs(extra), "clock"), extra > 0 ? "too long" : "short");
  }
  if (how.empty() && !by_syncs() && raster.height() + lines_above != layout_->span_lines)
    how = fmt::format("there are {} lines for {}", raster.height(), layout_->span_lines);
  if (how.empty() && by_syncs() && porch_ && !unblanked_ && layout_->slack_clocks == 0) {
    const Box light = light_of(raster, 1);
    const int top = porch_->lines - lines_above;
    if (!Extent{porch_->clocks, porch_->clocks + layout_->columns}.holds(light.across) ||
        !Extent{top, top + layout_->rows}.holds(light.down)) {
      unblanked_ = pictures_ == 0;
      if (!unblanked_) how = "there is light outside the picture as it was placed; --back-porch moves it";
    }
  }
  noted_departure_ = !how.empty();
  if (noted_departure_) notes_.push_back(fmt::format("in frame {}, {}", pictures_, how));
}

/// The first frame may start with a reset, or in its middle, so it is reckoned back from its end. Gives how
/// many lines it lacks at the top, or nothing if some of the picture is among them.
std::optional<int> RgbDecoder::align_opening(Raster& raster, bool cut_off) const {
  const RasterLayout& layout = layout_.value();
  std::vector<std::uint8_t>& first = raster.lines.front();
  const int missing = layout.span_clocks - raster.width_of(0);
  if (raster.boundaries < 2 || by_syncs()) {
    first.erase(first.begin(), first.begin() + std::ptrdiff_t{3} * std::max(-missing, 0));
    first.insert(first.begin(), std::size_t{3} * std::max(missing, 0), 0);
  }
  const int above = layout.span_lines - raster.height();
  if (by_syncs()) {
    if (cut_off) return raster.boundaries > 0 ? std::optional(0) : std::nullopt;
    return above + (missing > layout.porch.clocks ? 1 : 0) <= layout.porch.lines ? std::optional(above)
                                                                                 : std::nullopt;
  }
  if (raster.boundaries > (cut_off || cutter_.marks() == LineMarks::bursts ? 0 : 1)) return 0;
  // A reset, or the end of the frame before, may leave a pulse of DE ahead of the first line.
  if (above == -1) return above;
  return above > 0 || (raster.boundaries == 0 && missing > 0) ? std::nullopt : std::optional(0);
}

RgbDecoder::Whole RgbDecoder::cut_picture(const Raster& raster, int lines_above) {
  const BackPorch porch = porch_ ? *porch_ : lines_above == 0 ? find_porch(raster) : layout_.value().porch;
  const Picoseconds line_period = (raster.last_end - raster.first_end) / std::max(raster.height() - 1, 1);
  const Picoseconds since = raster.first_end - lines_above * line_period;
  Whole whole{Picture(panel_.glass.columns, panel_.glass.rows), since,
              since + (porch.lines - 1) * line_period};
  Picture& picture = whole.picture;
  // Glass that a grey picture does not reach stays clear.
  if (layout_ && layout_->gray_bits > 0) std::ranges::fill(picture.rgb, 255);
  const int top = porch.lines - lines_above;
  for (int y = 0; y < std::min(picture.height, raster.height() - top); ++y) {
    std::span<const std::uint8_t> line = raster.lines[y + top];
    line = line.subspan(std::min<std::size_t>(line.size(), std::size_t{3} * porch.clocks));
    std::ranges::copy(line.first(std::min(line.size(), picture.row(y).size())), picture.row(y).begin());
  }
  return whole;
}

void RgbDecoder::settle_spare(const Whole& next) {
  std::optional<Whole> spare = std::exchange(spare_, std::nullopt);
  if (!spare) return;
  if (!spare_may_count_ || shows_reset(spare->picture, next.picture)) {
    notes_.emplace_back(
        "frame 0 is the first that follows a pulse of VSYNC; the picture before that is skipped");
    return;
  }
  period_ = next.since - spare->since;
  note_first_light(spare->picture);
  waiting_ = std::move(spare);
  ++pictures_;
}

void RgbDecoder::note_first_light(const Picture& picture) {
  if (saw_light_ || is_black(picture)) return;
  saw_light_ = true;
  if (pictures_ > 0) notes_.push_back(fmt::format("the picture is black until frame {}", pictures_));
}

void RgbDecoder::take_frame(Raster& raster, bool cut_off) {
  const int lines = raster.height();
  const int rows = layout_ ? std::min(layout_->rows, panel_.glass.rows) : panel_.glass.rows;
  if (by_syncs() && lines <= std::min(kLongestSyncLines, rows - 1)) return;

  const int all_rows = porch_.value_or(layout_ ? layout_->porch : BackPorch{}).lines + rows;
  const bool full = lines >= (last_lines_ > 0 ? std::min(last_lines_, all_rows) : all_rows);
  std::optional<int> above = 0;
  if (opening_ && layout_) {
    above = align_opening(raster, cut_off);
  } else if (raster.boundaries == 0 &&
             (by_syncs() || !full || raster.width_of(0) < raster.width_of(lines - 1))) {
    above.reset();
  }
  if (!above) {
    if (!had_gap_) notes_.push_back(fmt::format("it starts in mid-frame; {} lines are skipped", lines));
  } else if (by_syncs() && opening_ && (*above > 0 || raster.boundaries == 0)) {
    if (pictures_ == 0) spare_ = cut_picture(raster, *above);
    spare_may_count_ = raster.boundaries > 0 || !layout_.value().opening_needs_vsync;
  } else if (cut_off && !full) {
    if (recording() && lines > all_rows - rows)
      notes_.push_back(fmt::format("it ends in mid-frame; the last {} lines of {} clocks are not shown",
                                   lines, raster.width()));
  } else {
    Whole whole = cut_picture(raster, *above);
    if (pictures_ == 0) note_size(raster);
    settle_spare(whole);
    if (!cut_off || by_syncs() || lines >= layout_.value_or(RasterLayout{}).span_lines)
      note_departure(raster, *above);
    note_first_light(whole.picture);
    hand_on();
    waiting_ = std::move(whole);
    last_lines_ = lines + *above;
    ++pictures_;
  }
  opening_ = false;
}

void RgbDecoder::hand_on() {
  if (waiting_) on_picture_(waiting_->picture, {waiting_->start, period_});
  waiting_.reset();
}

void RgbDecoder::pause(Picoseconds time) {
  if (!recording()) return;
  before_.reset();
  had_gap_ = true;
  note_stop(time, "stops");
  cutter_.finish();
  hand_on();
  clock_time_.reset();
  spare_may_count_ = false;
  opening_ = true;
}

void RgbDecoder::finish(Picoseconds end) {
  note_stop(end, "stops");
  cutter_.finish();
  if (spare_) {
    note_size({});
    waiting_ = std::exchange(spare_, std::nullopt);
  }
  hand_on();
}

}  // namespace panelscope
