#include "engine/modules/picture_drive.hpp"

namespace panelscope {

const DriveFrame& PictureDrive::drive(const Picture& picture, std::int64_t frame) {
  if (path_ == DrivePath::pin) {
    controller_->send_pins(picture, frame, *module_);
  } else {
    controller_->send_lines(picture, frame, *module_);
  }
  module_->recorder().cut(controller_->next_frame_time());
  return *module_->recorder().take_frame();
}

}  // namespace panelscope
