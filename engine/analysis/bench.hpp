// The speed of a panel on a device, with the moving test card.
#pragma once

#include "engine/emulator/simulator.hpp"

namespace panelscope {

/// Medians over the frames of one run.
struct Speed {
  /// From picture to light in device memory, with nothing overlapped.
  double frame_ms = 0;
  double chips_ms = 0;
  /// By the device's timestamps where it has them: uploads, all passes of a frame, and the light view.
  double shader_ms = 0;
  double copy_floor_ms = 0;
  /// Simulated seconds per second with every clock edge going through the controller and the chips.
  double pin_path_realtime = 0;
};

Speed measure_speed(const Backend& backend, const Panel& panel, DrivePath path, int frames);

}  // namespace panelscope
