// What the datasheets say of voltages and their order, beyond the recommended ranges that a Part holds.
#pragma once

#include <string_view>

#include "chips/part.hpp"

namespace panelscope::check {

struct SupplyRating {
  std::string_view symbol;  ///< The datasheet's name of the supply.
  Range recommended_v;
  /// Beyond this the chip may be damaged, whether it is working or not.
  Range absolute_v;
};

/// An inferred part has the absolute ratings of the part that it is assumed to be like.
SupplyRating logic_rating(const chips::Part& part);
SupplyRating drive_rating(const chips::Part& part);

/// The Sharp sheets want the logic supply on first and off last. The ASTLC5202A's gives no order.
inline bool has_power_order(const chips::Part& part) { return part.family != chips::Family::analog_source; }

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

}  // namespace panelscope::check
