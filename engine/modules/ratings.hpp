// What the datasheets say of voltages and their order, beyond the recommended ranges that a Part holds.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/drive/pins.hpp"

namespace panelscope {

struct SupplyRating {
  std::string_view symbol;  ///< The datasheet's name of the supply.
  Range recommended_v;
  /// Beyond this the chip may be damaged, whether it is working or not.
  Range absolute_v;
};

constexpr Volts kLowestSupplyV = -0.3;

/// `inner` may be high only within the time for which `outer` is.
struct PowerOrder {
  Pin outer;
  Pin inner;
  std::string_view up_rule;
  std::string_view up_text;
  std::string_view down_rule;
  std::string_view down_text;
  /// False for a logic input, which may switch together with its supply and need not be in a trace.
  bool strict = true;
};

/// The Sharp sheets want the logic supply on first and off last.
constexpr PowerOrder kLogicSupplyFirst{
    Pin::VDD,           Pin::VLCD,
    "power-up-order",   "the drive supply is on before the logic supply",
    "power-down-order", "the drive supply is still on when the logic supply goes"};

/// An inferred part has the absolute ratings of the part that it is assumed to be like.
struct Supplies {
  SupplyRating logic;
  SupplyRating drive;
  /// Whether the drive supply is the top of a bias ladder: V0, or a negative VEE. Otherwise it is an analog
  /// supply, and voltages of those names are a reference and the gates' low level.
  bool drive_is_bias = false;
  /// Empty where the datasheet gives none.
  std::vector<PowerOrder> orders = {};
};

/// What follows from a trace's drive supply being far from the panel's setting.
struct SupplyRemark {
  std::string_view unjudged_rule;  ///< Empty for a mere note.
  std::string text;
};

/// How far a logic input and a video input may pass either rail.
constexpr Volts kLogicBeyondRailV = 0.3;
constexpr Volts kVideoBeyondRailV = 0.2;
/// VVDDO: how far below AVDD video must stay to be sampled truly.
constexpr Volts kVideoHeadroomV = 0.4;
/// Video counts as steady within the deviation of the outputs, so that noise is not a change.
constexpr int kVideoNoiseMv = 20;
/// VIL and VIH as shares of the logic supply. All five sheets agree on them.
constexpr double kHighestLowShare = 0.3;
constexpr double kLowestHighShare = 0.7;

}  // namespace panelscope
