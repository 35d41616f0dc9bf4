// The scene in the middle of the test card. Its slow, undithered gradients show banding.
#pragma once

#include "engine/media/patterns/canvas.hpp"

namespace panelscope::drawing {

/// Fills a disc. Its lowest third is dark enough for white lettering.
void draw_sunset(Canvas& canvas, Point middle, double radius);

}  // namespace panelscope::drawing
