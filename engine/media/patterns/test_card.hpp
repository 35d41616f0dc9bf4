// The moving test card.
//
//   top      colour bars and 16 grey steps
//   left     the dot, line and column inversion patterns: one flickers when Vcom is off
//   middle   a sunset, for banding, on a flat mid-grey ground, for crosstalk
//   right    line pairs of 1 to 4 pixels, upright and level, and a hand that turns once in 120 frames
//   bottom   sliding boxes, for ghosting; grey, red, green and blue ramps between near-black and near-white
//   edge     a dashed border, to show a lost first or last row or column
#pragma once

#include "engine/media/source/picture_source.hpp"

namespace panelscope::drawing {

std::unique_ptr<PictureSource> open_test_card(const PictureFormat& format);

}  // namespace panelscope::drawing
