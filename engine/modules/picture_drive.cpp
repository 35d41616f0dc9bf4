#include "engine/modules/picture_drive.hpp"

namespace panelscope {

PictureDrive::PictureDrive(const Panel& panel, DrivePath path) : path_(path) {
  if (const BusKind* kind = bus_kind_of(panel)) {
    host_ = kind->make_host(panel, false);
  } else {
    controller_ = make_controller(panel);
    module_ = make_module(panel);
  }
}

const DriveFrame& PictureDrive::drive(const Picture& picture, std::int64_t frame) {
  if (host_) return host_->drive(picture, frame, path_);
  if (path_ == DrivePath::pin) {
    controller_->send_pins(picture, frame, *module_);
  } else {
    controller_->send_lines(picture, frame, *module_);
  }
  module_->recorder().cut(controller_->next_frame_time());
  return *module_->recorder().take_frame();
}

}  // namespace panelscope
