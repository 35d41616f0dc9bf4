#include "engine/drive/drive_frame.hpp"

#include <algorithm>

namespace panelscope {

std::size_t DriveFrame::line_at(Picoseconds time) const {
  const auto later = std::ranges::upper_bound(lines, time, {}, &LinePeriod::start);
  return later == lines.begin() ? 0 : later - lines.begin() - 1;
}

std::size_t DriveFrame::written_line(const RowPulse& pulse) const {
  std::size_t written = line_at(pulse.on);
  Picoseconds longest{};
  for (std::size_t line = written; line < lines.size() && lines[line].start < pulse.off; ++line) {
    const Picoseconds overlap = std::min(line_end(line), pulse.off) - std::max(lines[line].start, pulse.on);
    if (2 * overlap >= longest) written = line;
    longest = std::max(longest, overlap);
  }
  return written;
}

}  // namespace panelscope
