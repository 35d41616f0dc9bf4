#include "engine/check/rgb_rules.hpp"

#include <utility>

namespace panelscope::check {

void RgbRules::Period::tick() {
  if (count) ++*count;
}

void RgbRules::Period::end(Picoseconds time, int least) {
  if (count) {
    if (last && *count != *last) unsteady.note(time, *count, *last);
    if (*count < least) too_short.note(time, *count, least);
    last = count;
  }
  count = 0;
}

void RgbRules::follow(const Instant& now) {
  // Either edge of PCLK gives the same counts.
  if (now.has({Pin::PCLK, Edge::rise})) {
    line_.tick();
    if (pixels_ && now.was_high(Pin::DE)) ++*pixels_;
  }
  if (now.has({Pin::DE, Edge::rise})) pixels_ = 0;
  if (now.has({Pin::DE, Edge::fall})) {
    if (pixels_ && *pixels_ != columns_) wrong_width_.note(now.time, *pixels_, columns_);
    ++picture_lines_;
  }
  // The first edge of a sync may be the end of a reset, so it starts no period.
  if (now.has({Pin::HSYNC, Edge::rise}) && std::exchange(hsync_seen_, true)) {
    line_.end(now.time, columns_);
    frame_.tick();
  }
  if (!line_.count && !pixels_) return;
  if (now.has({Pin::VSYNC, Edge::rise})) {
    if (frame_.count) ++sync_frames_;
    frame_.end(now.time, rows_);
  }
  if (!now.has({Pin::VSYNC, Edge::change})) return;
  // Before the first sync, only a full count shows that the trace did not start in mid-frame.
  if (picture_lines_ > 0 && (frame_begun_ || picture_lines_ >= rows_)) {
    ++frames_;
    if (picture_lines_ != rows_) wrong_height_.note(now.time, picture_lines_, rows_);
  }
  picture_lines_ = 0;
  frame_begun_ = true;
}

void RgbRules::report(Report& report) const {
  constexpr std::string_view kWidth = "clocks-per-line";
  constexpr std::string_view kHeight = "lines-per-frame";
  const bool has_hsync = probe_.has(Pin::HSYNC);
  const bool has_vsync = probe_.has(Pin::VSYNC);
  if (probe_.has(Pin::DE)) {
    report.frames = frames_ + (has_vsync ? (picture_lines_ >= rows_ ? 1 : 0) : picture_lines_ / rows_);
    report.add(wrong_width_, kWidth, Pin::DE, "clocks", "a line is not as wide as the glass");
    report.add(wrong_height_, kHeight, Pin::DE, "lines", "a frame is not as high as the glass");
  } else {
    report.frames = sync_frames_;
    report.add(line_.too_short, kWidth, Pin::HSYNC, "clocks", "a line is shorter than the glass is wide");
    report.add(frame_.too_short, kHeight, Pin::VSYNC, "lines", "a frame has fewer lines than the glass");
    for (const std::string_view rule : {kWidth, kHeight}) report.skip_for_lack_of(rule, Pin::DE);
  }
  report.add(line_.unsteady, "line-period", Pin::HSYNC, "clocks", "a line differs in length from the last");
  report.add(frame_.unsteady, "frame-period", Pin::VSYNC, "lines", "a frame differs in length from the last");
  if (!has_vsync) report.skip_for_lack_of(kHeight, Pin::VSYNC);
  if (!has_hsync) report.skip_for_lack_of("line-period", Pin::HSYNC);
  if (!has_hsync || !has_vsync) {
    report.skip_for_lack_of("frame-period", has_hsync ? Pin::VSYNC : Pin::HSYNC);
  } else if (sync_frames_ < 2) {
    report.skip("frame-period", "VSYNC", "the trace has fewer than two whole periods");
  }
}

}  // namespace panelscope::check
