#include "engine/glass/model/passive_ions.hpp"

#include <cmath>

namespace panelscope {

void PassiveIons::advance(const GlassModel& model, const DriveFrame& frame, std::span<const glm::vec4> lines,
                          std::span<const shader::Pulse> pulses) {
  const Panel& panel = model.panel;
  const int columns = first_row(panel);
  const auto frame_us = static_cast<float>(to_microseconds(frame.duration));
  std::vector<float> dc_v(count(panel));
  for (std::size_t line = 0; line < frame.lines.size(); ++line) {
    const float clear_v = lines[line].x * lines[line].w / frame_us;
    const float more_v = lines[line].y * lines[line].w / frame_us - clear_v;
    const std::uint8_t* bits = &frame.latches[line * frame.line_bytes];
    for (int i = 0; i < columns; ++i)
      dc_v[i] += clear_v + more_v * static_cast<float>(std::min<std::uint8_t>(bits[i], 1));
  }
  for (int dot = 0; dot < panel.dots(); ++dot) {
    for (int half = 0; half < panel.halves() && !model.outputs.outputs[dot].connected; ++half)
      dc_v[half * padded_dots(panel.dots()) + dot] = 0;
  }
  for (int row = 0; row < panel.glass.rows; ++row) {
    for (const shader::Pulse* pulse = &pulses[row]; pulse->first_line != shader::kNoLine;
         pulse = &pulses[pulse->next]) {
      for (int line = pulse->first_line; line <= pulse->last_line; ++line)
        dc_v[columns + row] += lines[line].z * lines[line].w / frame_us;
      if (pulse->next == 0) break;
    }
  }

  if (ions_v_.size() != dc_v.size()) {
    ions_v_.assign(dc_v.size(), 0);
  } else {
    const Panel::Sticking& sticking = panel.sticking;
    const double share = -std::expm1(-1e-6 * frame_us * sticking.time_lapse / sticking.time_constant_s);
    for (std::size_t i = 0; i < dc_v.size(); ++i)
      ions_v_[i] += share * (sticking.strength * (dc_v[i] + last_dc_v_[i]) / 2 - ions_v_[i]);
  }
  last_dc_v_ = std::move(dc_v);
}

std::vector<float> PassiveIons::volts(const Panel& panel) const {
  // Whole steps, so that a drive without DC leaves none at all. A step moves the rms by less than 0.3 mV.
  constexpr Volts kStepV = 0.0005;
  std::vector<float> made(count(panel));
  const int half = padded_dots(panel.dots());
  for (int i = 0; i < std::ssize(made) && ions_v_.size() == made.size(); ++i) {
    const int place = i < first_row(panel) ? i / half * half + i % 3 * (half / 3) + i % half / 3 : i;
    made[place] = static_cast<float>(kStepV * std::round(ions_v_[i] / kStepV));
  }
  return made;
}

}  // namespace panelscope
