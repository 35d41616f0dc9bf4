// Controllers for TFT modules: a digital one, and a video stage with its analog one.
#pragma once

#include "engine/drive/controller.hpp"

namespace panelscope {

std::unique_ptr<Controller> make_digital_controller(const Panel& panel);
std::unique_ptr<Controller> make_analog_controller(const Panel& panel);

}  // namespace panelscope
