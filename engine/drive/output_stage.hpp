// What does not change from frame to frame in the column drivers: the voltage of each sample, and
// the traits of each output. The glass needs it to read a DriveFrame.
#pragma once

#include <array>
#include <vector>

#include "engine/drive/drive_frame.hpp"
#include "engine/panel/panel.hpp"

namespace panelscope {

/// Volts by code for one polarity, with the board's way of making it and any fault of a reference.
/// On an analog panel it is the video stage's curve.
std::vector<Volts> gamma_levels(const Panel& panel, chips::Polarity polarity);

struct OutputStage {
  explicit OutputStage(const Panel& panel);

  struct Output {
    Volts deviation_v = 0;
    /// Whether its polarity is the opposite of the line's.
    bool inverted = false;
    bool connected = true;
  };

  /// By polarity (negative first) and sample. Empty on a passive matrix.
  std::array<std::vector<Volts>, 2> levels;
  /// The picture level, 0 to 255, that a sample stands for, in the same order.
  std::array<std::vector<std::uint8_t>, 2> picture_levels;
  std::vector<Output> outputs;
  Range output_range_v;
  Volts vcom_v = 0;
  Volts vcom_swing_v = 0;

  [[nodiscard]] bool positive(const LinePeriod& line, int dot) const {
    return line.polarity != outputs[dot].inverted;
  }
  [[nodiscard]] Volts vcom(const LinePeriod& line) const {
    return vcom_v + (line.polarity ? -0.5 : 0.5) * vcom_swing_v;
  }
  /// Where a TFT panel's column settles in a line, against Vcom.
  [[nodiscard]] Volts column_v(const DriveFrame& frame, std::size_t line, int dot) const {
    if (!outputs[dot].connected) return 0;
    const LinePeriod& period = frame.lines[line];
    const std::vector<Volts>& table = levels[positive(period, dot) ? 1 : 0];
    const Volts level = table[std::min<std::size_t>(frame.sample(line, dot), table.size() - 1)];
    return std::clamp(level + outputs[dot].deviation_v, output_range_v.min, output_range_v.max) -
           vcom(period);
  }
};

}  // namespace panelscope
