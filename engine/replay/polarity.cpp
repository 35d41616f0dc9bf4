#include "engine/replay/polarity.hpp"

#include <algorithm>

#include "engine/modules/module_kind.hpp"

namespace panelscope {

DriveFrame mirrored(const Panel& panel, DriveFrame frame) {
  const ModuleKind& kind = kind_of(panel);
  for (std::size_t line = 0; line < frame.lines.size(); ++line) {
    frame.lines[line].polarity = !frame.lines[line].polarity;
    kind.mirror_samples(panel, *frame.voltages, frame.samples_of(line));
  }
  return frame;
}

bool same_polarities(const DriveFrame& a, const DriveFrame& b) {
  return std::ranges::equal(a.pulses, b.pulses, [&](const RowPulse& in_a, const RowPulse& in_b) {
    return a.lines[a.written_line(in_a)].polarity == b.lines[b.written_line(in_b)].polarity;
  });
}

}  // namespace panelscope
