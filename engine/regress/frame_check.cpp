#include "engine/regress/frame_check.hpp"

#include "engine/base/error.hpp"
#include "engine/base/files.hpp"

namespace panelscope::regress {

FrameCheck::FrameCheck(const Case& one, const Panel& panel, const RecordedFrame& current,
                       const std::filesystem::path& file) {
  std::error_code ignored;
  if (!std::filesystem::exists(file, ignored)) {
    finding = fmt::format("there is no baseline {}; --update makes it", file.string());
    return;
  }
  try {
    baseline = RecordedFrame::read(file);
  } catch (const Error& error) {
    finding = error.what();
    return;
  }
  const Region was = extent(baseline->image);
  const Region is = extent(current.image);
  if (was != is) {
    comparison.changes = recorded_changes(*baseline, current);
    finding =
        fmt::format("it is {}x{}, but its baseline is {}x{}", is.width, is.height, was.width, was.height);
    return;
  }
  compared = true;
  comparison = compare_frames(*baseline, current, one.tolerance, one.ignored, &panel);
  if (const Difference& difference = comparison.difference; difference.differing_pixels > one.max_pixels)
    finding = fmt::format("{} pixels differ, by up to {:.4g}", difference.differing_pixels,
                          difference.max_difference);
}

Exhibit FrameCheck::exhibit(const Case& one, const RecordedFrame& current,
                            const std::filesystem::path& file) const {
  Exhibit made{.baseline = {}, .current = encode_png(std::get<Picture>(current.image)), .heat_map = {}};
  if (baseline) made.baseline = read_file(file, max_picture_bytes, "a picture");
  if (compared)
    made.heat_map = encode_png(heat_map({baseline->image, current.image, one.tolerance, one.ignored}));
  return made;
}

}  // namespace panelscope::regress
