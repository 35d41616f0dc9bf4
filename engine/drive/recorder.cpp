#include "engine/drive/recorder.hpp"

#include <algorithm>

namespace panelscope {

FrameLayout::FrameLayout(const Panel& panel, const Schedule& schedule, int bytes_a_sample)
    : sample_bytes(bytes_a_sample),
      line_bytes(padded_dots(panel.dots()) * panel.halves() * sample_bytes),
      // FR or REV may change apart from the latch pulse, which makes two periods of a line.
      max_lines(2 * schedule.frame_lines + 512),
      max_pulses(8 * panel.glass.rows) {}

Recorder::Recorder(const Panel& panel, const FrameLayout& layout, PolarityGenerator* own_polarity)
    : max_lines_(layout.max_lines),
      max_pulses_(layout.max_pulses),
      rows_(panel.glass.rows),
      own_polarity_(own_polarity) {
  building_.sample_bytes = layout.sample_bytes;
  building_.line_bytes = layout.line_bytes;
  building_.reversed = panel.timing.inversion != Inversion::none;
  finished_ = building_;
  add_line(Picoseconds{0}, false, true);
}

void Recorder::make_room(Picoseconds time) {
  if (building_.lines.size() < max_lines_ && building_.pulses.size() + 2 * rows_ <= max_pulses_) return;
  const bool begun = begun_;
  cut(time);
  begun_ = begun;
}

std::span<std::uint8_t> Recorder::add_line(Picoseconds time, bool polarity, bool enabled) {
  make_room(time);
  building_.lines.push_back({time - frame_start_, Picoseconds{0}, polarity, enabled});
  const std::size_t end = building_.lines.size() * building_.line_bytes;
  if (building_.latches.size() < end) building_.latches.resize(end);
  return std::span(building_.latches).subspan(end - building_.line_bytes, building_.line_bytes);
}

void Recorder::drive_outputs(Picoseconds time) {
  LinePeriod& line = building_.lines.back();
  line.floating = time - frame_start_ - line.start;
}

void Recorder::end_pulse(int row, Picoseconds on, Picoseconds off) {
  if (off > on) building_.pulses.push_back({row, on - frame_start_, off - frame_start_});
}

void Recorder::set_rows(Picoseconds time, std::span<const int> rows) {
  make_room(time);
  still_open_.clear();
  auto open = open_.begin();
  for (const int row : rows) {
    for (; open != open_.end() && open->row < row; ++open) end_pulse(open->row, open->on, time);
    still_open_.push_back(open != open_.end() && open->row == row ? *open++ : OpenPulse{row, time});
  }
  for (; open != open_.end(); ++open) end_pulse(open->row, open->on, time);
  open_.swap(still_open_);
}

void Recorder::cut(Picoseconds time) {
  for (OpenPulse& pulse : open_) end_pulse(pulse.row, std::exchange(pulse.on, time), time);
  LinePeriod carried = building_.lines.back();
  carried.start -= time - frame_start_;

  if (begun_ && time > frame_start_) {
    building_.duration = time - frame_start_;
    if (own_polarity_ != nullptr) {
      own_polarity_->drive(building_, frame_start_);
    } else if (!building_.pulses.empty()) {
      const bool polarity = building_.lines[building_.written_line(building_.pulses.front())].polarity;
      building_.reversed = last_polarity_ ? polarity != *last_polarity_ : building_.reversed;
      last_polarity_ = polarity;
    }
    std::swap(building_, finished_);
    ready_ = true;
    building_.voltages = finished_.voltages;
    const auto held = finished_.samples().last(finished_.line_bytes);
    if (building_.latches.size() < held.size()) building_.latches.resize(held.size());
    std::ranges::copy(held, building_.latches.begin());
  } else if (building_.lines.size() > 1) {
    std::ranges::copy(building_.samples().last(building_.line_bytes), building_.latches.begin());
  }
  building_.lines.assign(1, carried);
  building_.pulses.clear();
  building_.carried_rows.clear();
  for (const OpenPulse& pulse : open_) building_.carried_rows.push_back(pulse.row);
  frame_start_ = time;
  begun_ = true;
}

}  // namespace panelscope
