// What the gamma and Vcom tuners do on a module with a controller, where they change registers.
#pragma once

#include "engine/analysis/tuners/tuning.hpp"

namespace panelscope {

GammaTuning tune_gamma_registers(Simulator& simulator, const Progress& progress);

/// The step of all three chips' Vcom fields.
constexpr Volts kRegisterVcomStepV = 0.025;
/// With the common electrode so many steps higher against the sources. Nothing if the fields end before.
std::optional<Panel> with_vcom_moved(const Panel& panel, int steps);
/// A start from which the fields act as they say: the factory's values and an offset beyond the rail are put
/// aside.
Panel with_plain_supplies(const Panel& panel, std::vector<std::string>& notes);

/// How far its results hold for a real module.
std::string note_on_glass(const Panel& panel);

}  // namespace panelscope
