// A portable float map.
#include "engine/media/codecs/decoders.hpp"
#include "tests/fuzz/support.hpp"

namespace panelscope::fuzz {

void pfm(std::string_view bytes) {
  const FloatImage image = decoders::pfm(bytes);
  require(4 * image.rgb.size() <= 3 * bytes.size(), "a picture is no larger than its file allows");
}

}  // namespace panelscope::fuzz
