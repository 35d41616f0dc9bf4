// Where one picture file ends in a stream of them, as a program writes when it saves each frame to a pipe.
#pragma once

#include "engine/media/codecs/byte_stream.hpp"

namespace panelscope::live {

/// Takes the next picture from the stream, as soon as its last byte is there. Binary PNM, PNG, JPEG and BMP
/// tell their own end; any other kind lasts to the end of the stream. Throws Error if what comes is no
/// picture, or is cut off.
std::shared_ptr<const std::string> cut_picture(ByteStream& stream);

}  // namespace panelscope::live
