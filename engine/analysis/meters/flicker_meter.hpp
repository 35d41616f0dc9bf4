// Flicker by the contrast, JEITA and VESA methods. docs/measuring.md gives the conventions.
#pragma once

#include <span>

#include "engine/analysis/meters/picture_survey.hpp"
#include "engine/emulator/input.hpp"

namespace panelscope {

struct FlickerReading {
  double contrast_percent = 0;
  double jeita_db = 0;
  double vesa_db = 0;
  /// Of the component that the eye minds most; 0 if the light is steady.
  double frequency_hz = 0;
  double sample_period_s = 0;
  std::vector<double> luminance;

  // The rest is from the light at the end of each frame, and `flicker_of` leaves it out.
  /// Even frames against odd ones, in the middle third of the glass. The right Vcom takes it to zero.
  double even_odd_percent = 0;
  /// The swing of each dot there by itself, so that neighbours of opposite polarity do not cancel.
  double shimmer_percent = 0;
  /// The largest swing of any small block, anywhere on the glass.
  double worst_block_percent = 0;
  /// If not empty, why the figures say nothing about the input.
  std::string why_not = {};
  /// What of the input the figures leave out.
  std::vector<std::string> notes = {};
};

/// `luminance` spans whole periods of its components.
FlickerReading flicker_of(std::vector<double> luminance, double sample_period_s);

/// The input on which this panel's inversion hides the least.
std::string flicker_pattern(const Panel& panel);

/// Why that input would hide the flicker of this panel. Empty if it does not.
std::string why_pattern_fails(const Panel& panel, const PictureSurvey& survey);

/// Starts the simulator cold, brings it to rest on the input played in a loop, and reads whole passes.
FlickerReading measure_flicker(Simulator& simulator, Input& input, const Progress& progress = {});

}  // namespace panelscope
