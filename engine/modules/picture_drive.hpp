// The built-in controller joined to a module: pictures in, DriveFrames out.
#pragma once

#include "engine/modules/module_kind.hpp"

namespace panelscope {

class PictureDrive {
 public:
  PictureDrive(const Panel& panel, DrivePath path)
      : path_(path), controller_(make_controller(panel)), module_(make_module(panel)) {}

  /// `frame` sets the phase of inversion and dithering. The result holds until the next call.
  const DriveFrame& drive(const Picture& picture, std::int64_t frame);

  [[nodiscard]] const Module& module() const { return *module_; }

 private:
  DrivePath path_;
  std::unique_ptr<Controller> controller_;
  std::unique_ptr<Module> module_;
};

}  // namespace panelscope
