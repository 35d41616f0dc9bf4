#include "engine/emulator/capture.hpp"

#include "engine/base/color.hpp"
#include "engine/base/error.hpp"
#include "engine/emulator/provenance.hpp"
#include "engine/media/codecs/y4m.hpp"
#include "engine/modules/bus_module.hpp"

namespace panelscope {

FrameFormat frame_format(const std::filesystem::path& path, int depth) {
  const std::string extension = lower_case(path.extension().string());
  if (extension == ".pfm") return FrameFormat::pfm;
  if (extension == ".png") return depth == 16 ? FrameFormat::png16 : FrameFormat::png;
  throw Error("{}: the name must end in .png or .pfm", path.string());
}

void check_frame_size(const Panel& panel, const FrameSpec& spec) {
  const Viewport viewport = Viewport::whole(panel, spec.scale);
  if (std::int64_t{viewport.width} * viewport.height > max_picture_pixels ||
      std::max(viewport.width, viewport.height) > max_picture_side) {
    throw Error(
        "{}: at scale {} a frame would be {}x{}; it may have {} million pixels and {} on a side at most",
        panel.name, spec.scale, viewport.width, viewport.height, max_picture_pixels / 1'000'000,
        max_picture_side);
  }
}

std::string encode_frame(Glass& glass, const FrameSpec& spec, const std::string& input_hash) {
  return take_frame(glass, spec, input_hash)();
}

std::function<std::string()> take_frame(Glass& glass, const FrameSpec& spec, const std::string& input_hash) {
  const PngText text = Provenance::of(glass, spec.view, input_hash).png_text();
  const Viewport viewport = Viewport::whole(glass.model().panel, spec.scale);
  const double aspect = spec.pixel_aspect(glass.model().panel);
  if (spec.format == FrameFormat::png)
    return [=, picture = glass.picture(spec.view, viewport)] { return encode_png(picture, text, aspect); };
  const bool pfm = spec.format == FrameFormat::pfm;
  return [=, image = pfm ? glass.values(spec.view, viewport) : glass.light(spec.view, viewport)]() mutable {
    if (spec.view == View::latched) {
      // Codes are not light: a PNG must hold them as they are, so its encoding is undone beforehand.
      for (float& code : image.rgb) code = pfm ? code / 255 : linear_from_srgb(code / 255);
    }
    return pfm ? encode_pfm(image) : encode_png16(image, text, aspect);
  };
}

void VideoFile::add_frame(Simulator& simulator) {
  const Panel& panel = simulator.panel();
  const Picture picture = simulator.glass().picture(spec_.view, Viewport::whole(panel, spec_.scale));
  if (!std::exchange(started_, true)) {
    const double aspect = spec_.pixel_aspect(panel);
    // A trace sets a controller's rate itself.
    const double hz =
        has_controller(panel) ? 1 / to_seconds(simulator.last_frame()->duration) : panel.timing.refresh_hz;
    file_.write(encode_y4m_header({picture.width, picture.height, aspect, hz}, depth_));
  }
  file_.write(encode_y4m_frame(picture, depth_));
}

}  // namespace panelscope
