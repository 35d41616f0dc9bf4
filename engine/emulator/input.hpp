// Whatever a user names as INPUT, played into a Simulator. It follows changes of the panel.
#pragma once

#include "engine/emulator/simulator.hpp"

namespace panelscope {

constexpr std::string_view kDemoInput = "pattern:testcard";

class Input {
 public:
  virtual ~Input() = default;

  /// Brings the glass to where the input starts; by default, to rest on its first picture.
  virtual void settle(Simulator& simulator, std::optional<int> frames) = 0;
  /// Runs the next frame.
  virtual void advance(Simulator& simulator) = 0;
};

/// Throws Error at once if the input cannot be read.
std::unique_ptr<Input> open_input(const std::string& name, const Panel& panel);

}  // namespace panelscope
