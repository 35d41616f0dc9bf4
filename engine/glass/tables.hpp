// The tables and constants that the shaders read, baked from a GlassModel.
#pragma once

#include "engine/glass/model.hpp"
#include "engine/glass/shader_interface.hpp"

namespace panelscope {

/// Samples in the table of `bake_levels`.
int level_count(const GlassModel& model);

shader::Constants bake_constants(const GlassModel& model, double frame_us);
std::vector<shader::Vec4> bake_outputs(const GlassModel& model);
/// Volts, picture level, target luminance and clipped volts, by sample and then by polarity.
std::vector<shader::Vec4> bake_levels(const GlassModel& model);
/// The cell's own state at each of `kCellStates` even steps of the shaders'.
std::vector<double> cell_states(const GlassModel& model);
std::vector<shader::Vec4> bake_light(const GlassModel& model);

/// How far the crystal turns in a frame, by state and charge, if it is `speed` times as fast as it should be.
/// This is the slow one.
std::vector<shader::Vec4> bake_steps(const GlassModel& model, double frame_us, double speed = 1);
/// Whether `bake_steps` gives the same for both.
bool same_steps(const GlassModel& a, const GlassModel& b);

}  // namespace panelscope
