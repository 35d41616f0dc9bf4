#include "engine/media/source/picture_source.hpp"

#include <utility>

#include "engine/media/source/fit.hpp"

namespace panelscope {
namespace {

class StillPicture final : public PictureSource {
 public:
  explicit StillPicture(Picture fitted) : picture_(std::move(fitted)) {}
  const Picture& picture(std::int64_t /*frame*/) override { return picture_; }

 private:
  Picture picture_;
};

}  // namespace

std::unique_ptr<PictureSource> still_picture(Picture picture, const PictureFormat& format) {
  if (picture.width != format.width || picture.height != format.height)
    picture = fit_picture(picture, format);
  return std::make_unique<StillPicture>(std::move(picture));
}

}  // namespace panelscope
