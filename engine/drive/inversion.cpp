#include "engine/drive/inversion.hpp"

#include <algorithm>
#include <utility>

#include "chips/row_driver.hpp"

namespace panelscope {

bool scheme_polarity(const Panel::Timing& timing, std::int64_t frame, int row) {
  int lines = 0;
  switch (timing.inversion) {
    case Inversion::none: return true;
    case Inversion::frame:
    case Inversion::column: return frame % 2 == 0;
    case Inversion::line:
    case Inversion::dot: lines = 1; break;
    case Inversion::two_line: lines = 2; break;
    case Inversion::n_line: lines = timing.inversion_lines; break;
  }
  // Lines before the first row continue its pattern backwards.
  const int band = row >= 0 ? row / lines : (row + 1) / lines - 1;
  return (frame + band) % 2 == 0;
}

PolarityGenerator::PolarityGenerator(const Panel& panel, bool keeps_time)
    : timing_(panel.timing),
      precharge_lines_(panel.gate.precharge ? chips::kPrechargeLead : 0),
      keeps_time_(keeps_time) {}

void PolarityGenerator::resume_at(Picoseconds origin) {
  origin_ = origin;
  resumed_ = true;
}

std::int64_t PolarityGenerator::next_number(Picoseconds start, Picoseconds duration) {
  longest_frame_ = std::max(longest_frame_, duration);
  if (std::exchange(resumed_, false) && numbers_ > 0 && keeps_time_)
    numbers_ += std::max<std::int64_t>((start - last_start_ + longest_frame_ / 2) / longest_frame_ - 1, 0);
  last_start_ = start;
  return numbers_++;
}

void PolarityGenerator::drive(DriveFrame& frame, Picoseconds start) {
  const std::int64_t number = next_number(origin_ + start, frame.duration);
  const int first_row_line =
      frame.pulses.empty() ? 0
                           : static_cast<int>(frame.written_line(frame.pulses.front())) + precharge_lines_;
  for (int line = 0; line < std::ssize(frame.lines); ++line)
    frame.lines[line].polarity = scheme_polarity(timing_, number, line - first_row_line);
  frame.reversed = timing_.inversion != Inversion::none;
}

}  // namespace panelscope
