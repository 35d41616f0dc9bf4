// What is built into the column drivers' outputs, and so is the same in every frame. The glass needs it to
// read a DriveFrame.
#pragma once

#include <array>
#include <vector>

#include "engine/drive/drive_frame.hpp"

namespace panelscope {

struct OutputStage {
  struct Output {
    Volts deviation_v = 0;
    /// Whether its polarity is the opposite of the line's.
    bool inverted = false;
    bool connected = true;
  };

  std::vector<Output> outputs;
  /// The picture level, 0 to 255, that a code stands for: by polarity, negative first, and by code.
  std::array<std::vector<std::uint8_t>, 2> picture_levels;

  /// For codes that stand for even steps from black to white.
  void set_even_picture_levels(int codes) {
    for (std::vector<std::uint8_t>& picture : picture_levels) {
      for (int code = 0; code < codes; ++code)
        picture.push_back(static_cast<std::uint8_t>((code * 255 + (codes - 1) / 2) / (codes - 1)));
    }
  }

  [[nodiscard]] bool positive(const LinePeriod& line, int dot) const {
    return line.polarity != outputs[dot].inverted;
  }
  /// Where an active matrix's column settles in a line, against Vcom.
  [[nodiscard]] Volts column_v(const DriveFrame& frame, std::size_t line, int dot) const {
    if (!outputs[dot].connected) return 0;
    const LinePeriod& period = frame.lines[line];
    const DriveVoltages& voltages = *frame.voltages;
    const Volts level = voltages.level(frame.sample(line, dot), positive(period, dot));
    return std::clamp(level + outputs[dot].deviation_v, voltages.output_range_v.min,
                      voltages.output_range_v.max) -
           voltages.vcom(period.polarity);
  }
};

}  // namespace panelscope
