// What the meters share: reading the simulated light, and telling how far they are.
#pragma once

#include <functional>
#include <vector>

#include "engine/emulator/simulator.hpp"

namespace panelscope {

/// About the least difference of L* that the eye notices.
constexpr double kVisibleLightness = 1;

/// Why a reading that was taken all the same gives no figure.
constexpr const char* kNotAtRest = "the glass did not come to rest";

/// Gets the share of a job that is done, from 0 to 1. It may throw to cancel the job.
using Progress = std::function<void(double)>;

/// The part of `whole` from `from` to `to`. `whole` may be empty.
Progress part_of(const Progress& whole, double from, double to);

/// The middle third of the glass each way, where a probe would sit.
Viewport probe_spot(const Panel& panel);

/// The mean of each channel over some rows.
LinearRgb mean_of_rows(const FloatImage& image, int first, int count);
double mean_luminance(const FloatImage& image);
/// By rows from the top.
std::vector<float> pixel_luminances(const FloatImage& image);

}  // namespace panelscope
