#include "engine/replay/polarity.hpp"

#include <cmath>
#include <cstring>

#include "engine/drive/controller.hpp"

namespace panelscope {
namespace {

std::span<std::uint8_t> samples_of(DriveFrame& frame, std::size_t line) {
  return std::span(frame.latches).subspan(line * frame.line_bytes, frame.line_bytes);
}

void invert_codes(const Panel& panel, std::span<std::uint8_t> codes) {
  const auto all_bits = static_cast<std::uint8_t>(panel.ladder()->codes() - 1);
  for (std::uint8_t& code : codes) code ^= all_bits;
}

/// The video stage makes its negative half by mirroring about the middle of the supply.
void mirror_video(const Panel& panel, std::span<std::uint8_t> samples) {
  const int supply_mv = static_cast<int>(std::lround(panel.source.supply_v * 1000));
  for (std::size_t at = 0; at < samples.size(); at += sizeof(std::uint16_t)) {
    std::uint16_t millivolts = 0;
    std::memcpy(&millivolts, &samples[at], sizeof millivolts);
    millivolts = static_cast<std::uint16_t>(std::max(supply_mv - millivolts, 0));
    std::memcpy(&samples[at], &millivolts, sizeof millivolts);
  }
}

}  // namespace

void supply_polarity(const Panel& panel, std::int64_t number, DriveFrame& frame) {
  const int first_row_line = frame.pulses.empty()
                                 ? 0
                                 : static_cast<int>(frame.written_line(frame.pulses.front())) +
                                       (panel.gate.precharge ? chips::kPrechargeLead : 0);
  for (int line = 0; line < std::ssize(frame.lines); ++line)
    frame.lines[line].polarity = scheme_polarity(panel.timing, number, line - first_row_line);
  frame.reversed = panel.timing.inversion != Inversion::none;
}

void supply_data_inversion(const Panel& panel, DriveFrame& frame) {
  for (std::size_t line = 0; line < frame.lines.size(); ++line) {
    if (!frame.lines[line].polarity) invert_codes(panel, samples_of(frame, line));
  }
}

DriveFrame mirrored(const Panel& panel, DriveFrame frame) {
  for (std::size_t line = 0; line < frame.lines.size(); ++line) {
    frame.lines[line].polarity = !frame.lines[line].polarity;
    if (panel.family() == chips::Family::analog_source) {
      mirror_video(panel, samples_of(frame, line));
    } else if (!panel.passive() && panel.timing.polarity_by == PolarityMethod::data) {
      invert_codes(panel, samples_of(frame, line));
    }
  }
  return frame;
}

bool same_polarities(const DriveFrame& a, const DriveFrame& b) {
  return std::ranges::equal(a.pulses, b.pulses, [&](const RowPulse& in_a, const RowPulse& in_b) {
    return a.lines[a.written_line(in_a)].polarity == b.lines[b.written_line(in_b)].polarity;
  });
}

}  // namespace panelscope
