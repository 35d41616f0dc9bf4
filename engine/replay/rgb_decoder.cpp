#include "engine/replay/rgb_decoder.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/loader/panel_file.hpp"
#include "engine/modules/module_kind.hpp"
#include "engine/panel/violation.hpp"
#include "engine/replay/scan_meter.hpp"

namespace panelscope {
namespace {

/// What lies beyond this many clocks or lines is dropped.
constexpr std::size_t kLargestRaster = 4400;
/// No VSYNC pulse has more lines.
constexpr int kLongestSyncLines = 12;

/// A standard timing, known by what it has between its sync pulses.
struct VideoMode {
  int clocks;
  int lines;
  BackPorch porch;
  int columns;
  int rows;
};
constexpr auto kVideoModes = std::to_array<VideoMode>({{484, 276, {2, 2}, 480, 272},
                                                       {704, 523, {48, 33}, 640, 480},
                                                       {928, 624, {88, 23}, 800, 600},
                                                       {1208, 800, {160, 29}, 1024, 768},
                                                       {1610, 745, {220, 20}, 1280, 720},
                                                       {1576, 1063, {248, 38}, 1280, 1024}});

const VideoMode* find_mode(int clocks, int lines) {
  const auto* const mode = std::ranges::find_if(
      kVideoModes, [&](const VideoMode& known) { return known.clocks == clocks && known.lines == lines; });
  return mode == kVideoModes.end() ? nullptr : mode;
}

}  // namespace

RgbDecoder::RgbDecoder(Panel panel, PinSet connected, std::optional<BackPorch> back_porch, Handler on_picture)
    : panel_(std::move(panel)),
      has_de_(connected.has(Pin::DE)),
      has_vsync_(connected.has(Pin::VSYNC)),
      porch_(has_de_ ? BackPorch{} : back_porch),
      on_picture_(std::move(on_picture)) {}

void RgbDecoder::set_pins(Picoseconds time, const PinLevels& levels) {
  if (before_ && levels.high(Pin::PCLK) && !before_->high(Pin::PCLK)) {
    if (clock_time_) {
      note_stop(time, "pauses");
      clock_period_ = std::min(clock_period_.value_or(Picoseconds::max()), time - *clock_time_);
    }
    clock_time_ = time;
    if (has_de_) {
      clock_with_de(time, *before_);
    } else {
      clock_with_syncs(time, *before_);
    }
    last_clock_ = before_;
  }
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

void RgbDecoder::clock_with_de(Picoseconds time, const PinLevels& levels) {
  const PinLevels& last = last_clock_ ? *last_clock_ : levels;
  if (levels[Pin::DE] != last[Pin::DE]) {
    if (!levels.high(Pin::DE)) end_line(time);
    if (levels.high(Pin::DE) && !raster_.empty()) line_clocks_ = last_run_ + run_;
    last_run_ = std::exchange(run_, 0);
  }
  ++run_;
  // Without VSYNC, a frame ends where DE stays away for a whole line.
  if (has_vsync_ ? levels[Pin::VSYNC] != last[Pin::VSYNC]
                 : !levels.high(Pin::DE) && line_clocks_ > 0 && run_ == line_clocks_) {
    end_frame(false);
    saw_frame_start_ = true;
  }
  if (levels.high(Pin::DE)) add_pixel(levels);
}

void RgbDecoder::clock_with_syncs(Picoseconds time, const PinLevels& levels) {
  const PinLevels& last = last_clock_ ? *last_clock_ : levels;
  if (levels[Pin::HSYNC] != last[Pin::HSYNC]) {
    if (run_ > last_run_) {
      line_clocks_ = run_;
      if (!skip_line_) end_line(time);
    }
    skip_line_ = false;
    line_.clear();
    last_run_ = std::exchange(run_, 0);
  }
  if (levels[Pin::VSYNC] != last[Pin::VSYNC]) {
    // A line belongs to the side of the edge that has most of it.
    skip_line_ = line_clocks_ > 0 && 2 * run_ > line_clocks_;
    if (skip_line_) {
      line_.resize(3 * std::min<std::size_t>(line_clocks_, kLargestRaster));
      end_line(time);
    }
    end_frame(false);
    saw_frame_start_ = true;
  }
  ++run_;
  add_pixel(levels);
}

void RgbDecoder::add_pixel(const PinLevels& levels) {
  if (line_.size() == 3 * kLargestRaster) return;
  for (int color = 0; color < 3; ++color) line_.push_back(static_cast<std::uint8_t>(levels[Pin::R + color]));
}

void RgbDecoder::end_line(Picoseconds time) {
  if (raster_.empty()) frame_start_ = time;
  if (raster_.size() < kLargestRaster) raster_.push_back(line_);
  line_.clear();
  if (waiting_ && std::ssize(raster_) > (has_de_ ? 0 : kLongestSyncLines)) {
    period_ = frame_start_ - waiting_since_;
    hand_on();
  }
}

int RgbDecoder::raster_width() const { return static_cast<int>(raster_[raster_.size() / 2].size() / 3); }

BackPorch RgbDecoder::find_porch() {
  const int lines = static_cast<int>(raster_.size());
  BackPorch first_lit{raster_width(), lines};
  BackPorch last_lit{-1, -1};
  for (int y = 0; y < lines; ++y) {
    for (int at = 0; at < std::ssize(raster_[y]); ++at) {
      if (raster_[y][at] == 0) continue;
      first_lit = {std::min(first_lit.clocks, at / 3), std::min(first_lit.lines, y)};
      last_lit = {std::max(last_lit.clocks, at / 3), y};
    }
  }
  if (last_lit.lines < 0) return {};

  // Start from the standard's place, or else at the first light, and move so as to lose none.
  const VideoMode* mode = find_mode(raster_width(), lines);
  const int columns = mode != nullptr ? mode->columns : panel_.glass.columns;
  const int rows = mode != nullptr ? mode->rows : panel_.glass.rows;
  BackPorch porch = mode != nullptr ? mode->porch : BackPorch{raster_width() - columns, lines - rows};
  if (first_lit.clocks > 0)
    porch.clocks = std::min(std::max(porch.clocks, last_lit.clocks + 1 - columns), first_lit.clocks);
  if (first_lit.lines > 0)
    porch.lines = std::min(std::max(porch.lines, last_lit.lines + 1 - rows), first_lit.lines);
  if (mode == nullptr)
    porch = {std::clamp(porch.clocks, 0, first_lit.clocks), std::clamp(porch.lines, 0, first_lit.lines)};
  notes_.push_back(
      fmt::format("there is no DE, so the picture is placed by {}, as with --back-porch {},{}; give other "
                  "values to move it",
                  mode != nullptr ? "the standard timing" : "its first pixels that are not black",
                  porch.clocks, porch.lines));
  porch_ = porch;
  return porch;
}

void RgbDecoder::note_size(int columns, int rows) {
  if (columns == panel_.glass.columns && rows == panel_.glass.rows) return;
  std::string advice = resizing_options(panel_, columns, rows);
  for (const std::string& name : builtin_panel_names()) {
    const Panel other = load_panel(name);
    if (other.glass.columns != columns || other.glass.rows != rows) continue;
    if (!advice.starts_with("-p") || &kind_of(other) == &kind_of(panel_)) advice = "-p " + name;
  }
  notes_.push_back(
      fmt::format("the picture seems to be {}x{}, but {} is {}x{}, so it is shown from the top left: try {}",
                  columns, rows, panel_.name, panel_.glass.columns, panel_.glass.rows, advice));
}

void RgbDecoder::end_frame(bool cut_off) {
  const int lines = static_cast<int>(raster_.size());
  if (lines <= (has_de_ ? 0 : std::min(kLongestSyncLines, panel_.glass.rows - 1))) return raster_.clear();

  const int all_rows = porch_.value_or(BackPorch{}).lines + panel_.glass.rows;
  const bool full = lines >= (last_lines_ > 0 ? std::min(last_lines_, all_rows) : all_rows);
  const bool has_start =
      saw_frame_start_ || (has_de_ && full && raster_.front().size() >= raster_.back().size());
  if (!has_start) {
    if (!had_gap_) notes_.push_back(fmt::format("it starts in mid-frame; {} lines are skipped", lines));
  } else if (cut_off && !full) {
    if (recording())
      notes_.push_back(fmt::format("it ends in mid-frame; the last {} lines of {} clocks are not shown",
                                   lines, raster_width()));
  } else {
    const BackPorch porch = porch_ ? *porch_ : find_porch();
    if (last_lines_ == 0) {
      if (const VideoMode* mode = has_de_ ? nullptr : find_mode(raster_width(), lines)) {
        note_size(mode->columns, mode->rows);
      } else if (has_de_ || raster_width() < panel_.glass.columns || lines < panel_.glass.rows) {
        note_size(raster_width(), lines);
      }
    }
    hand_on();
    Picture& picture = waiting_.emplace(panel_.glass.columns, panel_.glass.rows);
    for (int y = 0; y < std::min(picture.height, lines - porch.lines); ++y) {
      std::span<const std::uint8_t> line = raster_[y + porch.lines];
      line = line.subspan(std::min<std::size_t>(line.size(), std::size_t{3} * porch.clocks));
      std::ranges::copy(line.first(std::min(line.size(), picture.row(y).size())), picture.row(y).begin());
    }
    waiting_since_ = frame_start_;
    last_lines_ = lines;
  }
  raster_.clear();
}

void RgbDecoder::hand_on() {
  if (waiting_) on_picture_(*waiting_, period_);
  waiting_.reset();
}

void RgbDecoder::pause(Picoseconds time) {
  if (!recording()) return;
  before_.reset();
  had_gap_ = true;
  finish(time);
  last_clock_.reset();
  clock_time_.reset();
  line_.clear();
  run_ = last_run_ = 0;
  skip_line_ = saw_frame_start_ = false;
}

void RgbDecoder::finish(Picoseconds end) {
  note_stop(end, "stops");
  if (has_de_ && !raster_.empty() && line_.size() >= raster_.back().size()) raster_.push_back(line_);
  end_frame(true);
  hand_on();
}

}  // namespace panelscope
