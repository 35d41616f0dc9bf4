// The built-in controller or host joined to a module: pictures in, DriveFrames out.
#pragma once

#include "engine/modules/bus_module.hpp"

namespace panelscope {

class PictureDrive {
 public:
  PictureDrive(const Panel& panel, DrivePath path);

  /// `frame` sets the phase of inversion and dithering. The result holds until the next call.
  const DriveFrame& drive(const Picture& picture, std::int64_t frame);

  /// Of a panel of driver chips.
  [[nodiscard]] const Module& module() const { return *module_; }

 private:
  DrivePath path_;
  /// Either the host is there, or the other two are.
  std::unique_ptr<BusHost> host_;
  std::unique_ptr<Controller> controller_;
  std::unique_ptr<Module> module_;
};

}  // namespace panelscope
