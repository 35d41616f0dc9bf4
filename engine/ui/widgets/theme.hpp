// The overlay's colours and spacing.
#pragma once

#include <imgui.h>

#include <cstdint>

namespace panelscope::ui {

/// From 0xRRGGBB.
constexpr ImU32 opaque(std::uint32_t rgb) {
  return IM_COL32(rgb >> 16 & 0xFF, rgb >> 8 & 0xFF, rgb & 0xFF, 255);
}

constexpr ImU32 faded(ImU32 color, unsigned alpha) {
  return (color & ~IM_COL32_A_MASK) | alpha << IM_COL32_A_SHIFT;
}

namespace ink {
constexpr ImU32 kBackground = opaque(0x16181D);
constexpr ImU32 kField = opaque(0x262A33);
constexpr ImU32 kLine = opaque(0x333945);
constexpr ImU32 kText = opaque(0xE2E5EB);
constexpr ImU32 kDim = opaque(0x929AA8);
constexpr ImU32 kAccent = opaque(0x58B0F0);
constexpr ImU32 kGood = opaque(0x7AD08C);
constexpr ImU32 kWarning = opaque(0xF0BE50);
constexpr ImU32 kError = opaque(0xFF8070);
// As in the polarity map.
constexpr ImU32 kPositive = opaque(0xF08A68);
constexpr ImU32 kNegative = kAccent;
}  // namespace ink

constexpr ImU32 polarity_ink(bool positive) { return positive ? ink::kPositive : ink::kNegative; }

void apply_theme(float magnification);

}  // namespace panelscope::ui
