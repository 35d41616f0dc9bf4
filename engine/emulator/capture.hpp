// A view of the glass as the bytes of an image file.
#pragma once

#include <filesystem>

#include "engine/base/files.hpp"
#include "engine/emulator/simulator.hpp"
#include "engine/media/codecs/image_file.hpp"

namespace panelscope {

enum class FrameFormat : std::uint8_t { png, png16, pfm };

/// By the file's extension. `depth` is 8 or 16.
FrameFormat frame_format(const std::filesystem::path& path, int depth);

struct FrameSpec {
  View view = View::light;
  int scale = 1;
  FrameFormat format = FrameFormat::png;

  /// The width of an image pixel over its height. A scaled frame draws a wide pixel as wide as it is.
  [[nodiscard]] double pixel_aspect(const Panel& panel) const {
    return scale > 1 ? 1 : panel.glass.pixel_aspect;
  }
};

/// Throws Error if the image would be larger than a picture may be.
void check_frame_size(const Panel& panel, const FrameSpec& spec);

/// A PFM holds linear light, a map's own quantity, or latched codes over 255. A PNG records
/// what made it; see provenance.hpp.
std::string encode_frame(Glass& glass, const FrameSpec& spec, const std::string& input_hash = {});
/// Takes the image now, and leaves the encoding to one call of the result, on any thread.
std::function<std::string()> take_frame(Glass& glass, const FrameSpec& spec, const std::string& input_hash);

/// Frames as Y4M video. The file gets its name with `commit`.
class VideoFile {
 public:
  /// `depth` is 8 or 16.
  VideoFile(const std::filesystem::path& path, const FrameSpec& spec, int depth)
      : file_(path), spec_(spec), depth_(depth) {}

  /// The frame that the simulator has just run. All must be of one size.
  void add_frame(Simulator& simulator);
  void commit() { file_.commit(); }

 private:
  OutputFile file_;
  FrameSpec spec_;
  int depth_;
  bool started_ = false;
};

}  // namespace panelscope
