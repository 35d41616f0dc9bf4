// The quick model: what flat grey comes to when its pixels charge fully and the crystal is at rest. It has no
// time in it, so it can follow a slider and lead a tuner. Charging and leakage are left to the simulation.
#pragma once

#include <vector>

#include "engine/glass/model/model.hpp"

namespace panelscope {

/// Half the step across a TFT pixel's crystal from one polarity to the other, given the two source levels.
inline Volts amplitude_v(const Panel& panel, Volts positive_v, Volts negative_v) {
  return (positive_v - negative_v + panel.vcom.swing_v) / 2;
}

/// Each by code.
struct GammaCurve {
  std::vector<Volts> positive_v;
  std::vector<Volts> negative_v;
  /// Both relative to the last code's.
  std::vector<double> luminance;
  std::vector<double> target;
};

class QuickModel {
 public:
  /// `glass` must outlive it.
  explicit QuickModel(const GlassModel& glass) : glass_(glass) {}

  /// Under an rms voltage, with nominal white near 1.
  [[nodiscard]] double luminance(Volts rms_v) const {
    return glass_.luminance_at(glass_.cell->static_state(rms_v));
  }

  [[nodiscard]] bool normally_black() const { return glass_.luminance_at(0) < glass_.luminance_at(0.5); }

  // For a passive matrix, with ideal electrodes.

  /// Of a level from 0 to 255, as the mean over its cycle of frame-rate modulation.
  [[nodiscard]] Volts passive_rms_v(const chips::BiasLadder& bias, double level) const;
  /// White over black. It is 0 where white has under half the light of nominal white.
  [[nodiscard]] double passive_contrast(const chips::BiasLadder& bias) const;
  /// The V0 that gives the most of that with this ratio.
  [[nodiscard]] chips::BiasLadder best_bias(double ratio) const;

  // The rest is for an active matrix.

  /// The step that a falling gate gives a pixel whose crystal rests under this voltage.
  [[nodiscard]] Volts kickback_v(Volts rms_v) const;
  /// The Vcom that leaves no DC between two source levels.
  [[nodiscard]] Volts balanced_vcom_v(Volts positive_v, Volts negative_v) const;
  /// The rms voltage that two source levels leave across the crystal, with the panel's own Vcom.
  [[nodiscard]] Volts held_rms_v(Volts positive_v, Volts negative_v) const;
  /// Empty for a panel with no references.
  [[nodiscard]] GammaCurve gamma_curve() const;

 private:
  [[nodiscard]] double pixel_pf(Volts rms_v) const {
    return glass_.pixel_pf(glass_.cell->static_state(rms_v));
  }

  const GlassModel& glass_;
};

/// The quick model's L* against nominal white, as a table by rms voltage.
class LightnessCurve {
 public:
  LightnessCurve(const QuickModel& model, Volts highest_v);

  [[nodiscard]] double at(Volts volts) const;
  [[nodiscard]] double slope(Volts volts) const {
    return (at(volts + step_v_) - at(volts - step_v_)) / (2 * step_v_);
  }
  [[nodiscard]] Range range() const;
  /// Walks out from mid grey, so that it ends where a flat part begins.
  [[nodiscard]] Volts volts_for(double wanted) const;

 private:
  static constexpr int kSteps = 1024;
  Volts step_v_;
  std::vector<double> table_;
};

}  // namespace panelscope
