// Whether one frame is the other moved, as a lost or extra clock or line moves a picture.
#pragma once

#include "engine/analysis/diff/diff.hpp"

namespace panelscope {

/// In image pixels, to the right and down.
struct Shift {
  int x = 0;
  int y = 0;
  bool operator==(const Shift&) const = default;
};

/// The shift that takes `a` to `b`, if one explains nine tenths of their squared difference where they then
/// overlap. It looks up to half the frame along a row or a column, and up to 64 pixels aslant.
std::optional<Shift> find_shift(const FramePair& frames, const Difference& difference);

Fact shift_fact(const Shift& shift);

}  // namespace panelscope
