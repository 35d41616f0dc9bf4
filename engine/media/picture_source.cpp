#include "engine/media/picture_source.hpp"

#include "engine/base/error.hpp"
#include "engine/media/fit.hpp"
#include "engine/media/image_file.hpp"
#include "engine/media/patterns.hpp"
#include "engine/media/sequence.hpp"

namespace panelscope {
namespace {

class StillPicture final : public PictureSource {
 public:
  explicit StillPicture(Picture fitted) : picture_(std::move(fitted)) {}
  const Picture& picture(std::int64_t /*frame*/) override { return picture_; }

 private:
  Picture picture_;
};

/// One file a frame, in a loop. The first files stay in memory, so a short loop is decoded only once.
class PictureSequence final : public PictureSource {
 public:
  PictureSequence(std::vector<std::filesystem::path> files, const PictureFormat& format)
      : files_(std::move(files)), format_(format) {
    const std::size_t picture_bytes = std::size_t{3} * format.width * format.height;
    slots_.resize(std::min(files_.size(), kept_bytes / picture_bytes + 1));
    load(0);
  }

  const Picture& picture(std::int64_t frame) override { return load(frame % files_.size()); }

 private:
  static constexpr std::size_t kept_bytes = std::size_t{256} << 20;

  struct Slot {
    std::optional<std::size_t> file;
    Picture picture;
  };

  /// The last slot takes all files that have none of their own.
  const Picture& load(std::size_t file) {
    Slot& slot = slots_[std::min(file, slots_.size() - 1)];
    if (slot.file != file) slot = {file, fit_picture(read_picture(files_[file]), format_)};
    return slot.picture;
  }

  std::vector<std::filesystem::path> files_;
  PictureFormat format_;
  std::vector<Slot> slots_;
};

}  // namespace

std::unique_ptr<PictureSource> open_pictures(const std::string& input, const PictureFormat& format) {
  if (input.starts_with(pattern_prefix)) return open_pattern(input, format);

  std::error_code ignored;
  const auto numbered = NumberedName::parse(input);
  if (!numbered || std::filesystem::exists(input, ignored)) return still_picture(read_picture(input), format);

  std::vector<std::filesystem::path> files = numbered->existing();
  if (files.empty())
    throw Error("{}: no such sequence: neither {} nor {} exists", input, numbered->at(0), numbered->at(1));
  return std::make_unique<PictureSequence>(std::move(files), format);
}

std::unique_ptr<PictureSource> still_picture(Picture picture, const PictureFormat& format) {
  if (picture.width != format.width || picture.height != format.height)
    picture = fit_picture(picture, format);
  return std::make_unique<StillPicture>(std::move(picture));
}

}  // namespace panelscope
