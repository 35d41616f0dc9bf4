#include "engine/media/codecs/ffmpeg_hints.hpp"

#include <array>
#include <vector>

#include "engine/base/error.hpp"
#include "engine/media/codecs/byte_cursor.hpp"

namespace panelscope {
namespace {

/// A box of an ISO media file, such as an AVIF.
struct MediaBox {
  std::string_view type;
  std::string_view data;
};

/// The last may be cut off.
std::vector<MediaBox> boxes_in(std::string_view bytes) {
  std::vector<MediaBox> boxes;
  while (bytes.size() >= 8) {
    const std::size_t size = decoders::ByteCursor(bytes, "AVIF").big_endian(4);
    if (size < 8) break;
    boxes.push_back({bytes.substr(4, 4), bytes.substr(8, size - 8)});
    bytes.remove_prefix(std::min(size, bytes.size()));
  }
  return boxes;
}

/// Empty if there is none. `skipped` bytes of its own fields come before the boxes that it holds.
std::string_view box_in(std::string_view bytes, std::string_view type, std::size_t skipped = 0) {
  for (const MediaBox& box : boxes_in(bytes)) {
    if (box.type == type) return box.data.substr(std::min(skipped, box.data.size()));
  }
  return {};
}

/// Boxes of version 0 name an item in two bytes, and later ones in four.
std::size_t item_id_bytes(std::string_view box) { return box.starts_with('\0') ? 2 : 4; }

void find_avif_alpha(std::string_view start, FfmpegHints& hints) {
  const std::string_view meta = box_in(start, "meta", 4);
  decoders::ByteCursor main_item(box_in(meta, "pitm"), "AVIF");
  const std::string_view main_id = main_item.take(item_id_bytes(main_item.take(4)));
  std::vector<std::string_view> masks;
  for (const MediaBox& reference : boxes_in(box_in(meta, "iref", 4))) {
    if (reference.type == "prem") return;
    if (reference.type == "auxl")
      masks.push_back(reference.data.substr(0, item_id_bytes(box_in(meta, "iref"))));
  }
  if (box_in(start, "ftyp").starts_with("avis") || masks.size() != 1 || masks[0].size() != main_id.size())
    throw Error(
        "ffmpeg would drop the transparency of this AVIF and show its hidden colours; make a PNG of it");
  hints.alpha_edit = {static_cast<std::size_t>(main_id.data() - start.data()), std::string(masks[0])};
}

/// ffmpeg reads only the main picture of an AVIF, and none of the properties that turn or mask it.
FfmpegHints avif_hints(std::string_view start) {
  FfmpegHints hints;
  int quarter_turns = 0;
  int mirror = 0;
  for (const MediaBox& property : boxes_in(box_in(box_in(box_in(start, "meta", 4), "iprp"), "ipco"))) {
    if (property.data.empty()) continue;
    if (property.type == "irot") quarter_turns = property.data[0] & 3;
    if (property.type == "imir") mirror = 1 + (property.data[0] & 1);
    if (property.type == "auxC" && property.data.find("auxiliary:alpha") != std::string_view::npos)
      find_avif_alpha(start, hints);
  }
  // By the turn to the left, and then no mirror, top for bottom, or left for right.
  constexpr std::array<std::array<int, 3>, 4> orientations{{{1, 4, 2}, {8, 5, 7}, {3, 2, 4}, {6, 7, 5}}};
  hints.orientation = orientations[quarter_turns][mirror];
  return hints;
}

}  // namespace

FfmpegHints ffmpeg_hints(std::string_view start) {
  const auto has = [&](std::string_view bytes) { return start.find(bytes) != std::string_view::npos; };
  // In a Matroska track, AlphaMode = 1. Only libvpx reads the alpha that comes beside such video.
  if (start.starts_with("\x1a\x45\xdf\xa3") && has("\x53\xc0\x81\x01")) {
    if (has("V_VP8")) return {.decoder = "libvpx"};
    if (has("V_VP9")) return {.decoder = "libvpx-vp9"};
  }
  const std::string_view brand = box_in(start, "ftyp").substr(0, 4);
  if (brand == "avif" || brand == "avis") return avif_hints(start);
  const bool open_exr = start.starts_with("\x76\x2f\x31\x01");
  return {.premultiplied = open_exr};
}

}  // namespace panelscope
