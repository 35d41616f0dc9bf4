// The test card's lettering: smooth round strokes, or a pixel font where those would blur.
#pragma once

#include <string_view>

#include "engine/media/patterns/canvas.hpp"

namespace panelscope::drawing {

/// In pixels. Smaller strokes blur.
inline constexpr double least_x_height = 6;

/// Strokes, with the small letters centred on `middle`. Has the digits and the letters that the card
/// uses; any other character is a space. `x_height` is in pixel heights.
void draw_word(Canvas& canvas, std::string_view text, Point middle, double x_height, const Color& color);

/// Centres the text in `box`, sized by the box's height. Returns false, and draws nothing, if it cannot
/// be both legible and inside.
bool draw_label(Canvas& canvas, std::string_view text, const Rect& box, const Color& color);

}  // namespace panelscope::drawing
