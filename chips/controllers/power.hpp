// A controller's regulators and pumps: the voltages that its registers set. They are there from the first
// frame after SLPOUT; how the pumps start is not emulated.
#pragma once

#include "chips/controllers/registers.hpp"

namespace panelscope::chips {

/// The ILI9341's ratings.
constexpr Volts kMostGvddV = 5;
constexpr Volts kLeastVcomlV = -2.5;
constexpr Range kIlitekGateRatingV{-10, 18};
/// The ST7789V's, for VCOMS, its offset and VDV together.
constexpr Range kSitronixCentreV{0.1, 1.675};

struct PowerLevels {
  /// By polarity, negative first: the voltages of a ladder's share 0 and of its share 1.
  struct Span {
    Volts foot_v;
    Volts head_v;
  };
  std::array<Span, 2> ladders{};
  /// The common electrode, in the negative lines and in the positive ones.
  std::array<Volts, 2> common_v{};
  /// What the registers call Vcom: on the ST7789V, whose common electrode is ground, the sources' centre.
  Volts vcom_setting_v = 0;
  /// The supplies of the sources, which no output passes.
  Range source_rails_v;
  Range gate_v;
  /// What pumps without loss would give the gates. `gate_v` stays within the ratings.
  Range ideal_gate_v;
  /// The ILI9341's VCOML with its offset. Where that lies beyond its rail, nobody knows what a real chip
  /// does, yet the commonest set-up asks for it and shows a good picture. The offset is then left out of
  /// `common_v`.
  Volts asked_vcoml_v = 0;
};

/// `supply_v` is VCI, of which the ILI9341's gate voltages are multiples.
PowerLevels power_levels(const Registers& registers, Volts supply_v);

}  // namespace panelscope::chips
