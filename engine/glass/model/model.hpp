// Everything about a panel's glass that holds from frame to frame: the solved cell, its light, the
// drivers' outputs and the constants of the circuit. The back ends and the reference start from it.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/cell/optics/light_table.hpp"
#include "engine/modules/module_kind.hpp"

namespace panelscope {

/// An electrode with its driver, as one time constant that grows along it (the Elmore delay).
struct Electrode {
  double driver_tau_us = 0;
  double line_rc_us = 0;  ///< Resistance times capacitance, end to end.

  /// At place `index` of `count`, counted from the driver.
  [[nodiscard]] double tau_us(int index, int count) const {
    const double along = (index + 0.5) / count;
    return driver_tau_us + line_rc_us * (along - along * along / 2);
  }
  [[nodiscard]] double slowest_tau_us() const { return driver_tau_us + line_rc_us / 2; }
};

/// The TFT is a resistor while its gate is above one switching level, and leaks below it. The gate
/// rails ride on Vcom, so a swing of Vcom does not reach a pixel that holds.
struct Transistor {
  Volts gate_above_v = 0;        ///< From the switching level up to the high rail.
  Volts gate_below_v = 0;        ///< And down to the low one.
  double on_conductance_us = 0;  ///< In microsiemens, which over picofarads gives a rate per microsecond.

  [[nodiscard]] Volts gate_swing_v() const { return gate_above_v + gate_below_v; }
};

constexpr int kMostSettleFrames = 240;

struct GlassModel {
  /// Takes the cell and its light from `earlier` where their settings are the same. Throws Error if
  /// the settings give no working cell.
  explicit GlassModel(const Panel& settings, const GlassModel* earlier = nullptr);

  Panel panel;
  std::shared_ptr<const Cell> cell;
  std::shared_ptr<const LightTable> light;
  OutputStage outputs;
  /// As the settings have them. A frame brings its own, so these serve only where there is no frame.
  std::shared_ptr<const DriveVoltages> voltages;
  Electrode column;
  Electrode row;
  /// Nothing on a passive matrix.
  std::optional<Transistor> tft;
  /// What a user should know of the light that this glass shows.
  std::vector<std::string> notes;

  /// `tft`, with the gate voltages that a frame brings.
  [[nodiscard]] Transistor tft_under(const DriveVoltages& drive) const;
  [[nodiscard]] int triads() const { return (panel.dots() + 2) / 3; }
  /// The time constants at a subpixel.
  [[nodiscard]] double column_tau_us(int y) const;
  [[nodiscard]] double row_tau_us(int dot) const { return row.tau_us(dot / 3, triads()); }

  [[nodiscard]] double crystal_pf(double state) const {
    return cell->capacitance(state) * panel.pixel.area_um2 * 1e-6;
  }
  /// All the capacitance on a TFT pixel's electrode.
  [[nodiscard]] double pixel_pf(double state) const;
  /// Of a TFT pixel that holds, through the TFT and through the crystal.
  [[nodiscard]] double leak_conductance_us() const {
    return 1e-6 / panel.pixel.off_resistance_tohm + 1e-6 / panel.pixel.crystal_resistance_tohm;
  }
  /// The time constant with which the crystal falls back when the field is gone.
  [[nodiscard]] double relaxation_s() const;
  /// The luminance of a pixel whose dots are all in one state, with nominal white near 1.
  [[nodiscard]] double luminance_at(double state) const;
  /// An estimate of the frames in which the crystal comes to rest from a cold start. It is even, and at most
  /// `kMostSettleFrames`.
  [[nodiscard]] int settle_frames() const;
};

}  // namespace panelscope
