// The controller for STN modules, with greys by frame-rate modulation.
#pragma once

#include "engine/drive/controller.hpp"

namespace panelscope {

std::unique_ptr<Controller> make_passive_controller(const Panel& panel);

}  // namespace panelscope
