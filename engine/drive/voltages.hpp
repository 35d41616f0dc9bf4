// The voltages that a module drives its glass with. They go to the glass with each DriveFrame.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <vector>

#include "chips/bias.hpp"
#include "engine/base/units.hpp"

namespace panelscope {

/// A video sample is a number of millivolts below this.
constexpr int kVideoMillivolts = 8192;

struct DriveVoltages {
  /// Of an active matrix: by polarity, negative first, and by code. A video sample is its own code.
  std::array<std::vector<Volts>, 2> levels;
  /// By polarity too: whether the latches hold the inverse of each code.
  std::array<bool, 2> inverts_codes{};
  Range output_range_v;
  /// The mean of mid grey's two levels, about which the columns swing.
  Volts middle_v = 0;
  Volts vcom_v = 0;
  Volts vcom_swing_v = 0;
  /// Of a passive matrix.
  chips::BiasLadder bias;
  /// False for an active matrix without its supplies, whose gates then give no kick.
  bool powered = true;
  /// The gates' low and high level where registers set them. Otherwise they are the panel's.
  std::optional<Range> gate_v = std::nullopt;

  bool operator==(const DriveVoltages&) const = default;

  /// With the columns and Vcom at ground, so that the pixels drain into them.
  [[nodiscard]] DriveVoltages without_power() const {
    DriveVoltages none{.levels = levels,
                       .inverts_codes = inverts_codes,
                       .output_range_v = {0, 0},
                       .bias = bias,
                       .powered = false,
                       .gate_v = gate_v};
    for (std::vector<Volts>& side : none.levels) std::ranges::fill(side, 0);
    return none;
  }

  /// The code that a latched sample stands for, of `codes` in all.
  [[nodiscard]] int code_of(int sample, bool positive, int codes) const {
    const int held = std::min(sample, codes - 1);
    return inverts_codes[positive ? 1 : 0] ? codes - 1 - held : held;
  }
  /// What the ladder gives for a latched sample.
  [[nodiscard]] Volts level(int sample, bool positive) const {
    const std::vector<Volts>& side = levels[positive ? 1 : 0];
    return side[code_of(sample, positive, static_cast<int>(side.size()))];
  }
  /// A swinging Vcom lies against the polarity of the line.
  [[nodiscard]] Volts vcom(bool polarity) const { return vcom_v + (polarity ? -0.5 : 0.5) * vcom_swing_v; }
};

/// Of a passive pixel with ideal electrodes, in a frame of so many lines (Alt and Pleshko).
inline Volts multiplexed_rms_v(const chips::BiasLadder& bias, int lines, bool bit_set) {
  const Volts step_v = bias.v0 / bias.ratio;
  const Volts selected_v = bit_set ? bias.v0 : bias.v0 - 2 * step_v;
  return std::sqrt((selected_v * selected_v + (lines - 1) * step_v * step_v) / lines);
}

}  // namespace panelscope
