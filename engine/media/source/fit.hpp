// Brings a picture of any size to a panel's.
#pragma once

#include "engine/media/source/picture_source.hpp"

namespace panelscope {

/// A picture of the format's size passes pixel for pixel, unless it names a shape for its pixels that the
/// panel's do not have. Another is scaled to the largest size that keeps its shape on the glass, and centred
/// on black.
Picture fit_picture(const Picture& picture, const PictureFormat& format, double pixel_aspect = 1);

}  // namespace panelscope
