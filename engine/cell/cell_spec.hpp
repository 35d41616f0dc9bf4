// What a liquid-crystal cell is made of, and the optics around it.
#pragma once

#include <cstdint>

namespace panelscope {

/// The constants hold at 25 C, and the indices at 550 nm.
struct CellSpec {
  double k11_pn = 0;
  double k22_pn = 0;
  double k33_pn = 0;
  double eps_parallel = 0;
  double eps_perpendicular = 0;
  double n_e = 0;
  double n_o = 0;
  double gamma1_mpas = 0;
  double clearing_point_c = 0;
  /// Of the rotational viscosity.
  double activation_energy_ev = 0;
  double gap_um = 0;
  double twist_deg = 0;
  double pretilt_deg = 0;
  double gap_over_pitch = 0;
  /// Each of the two layers.
  double alignment_nm = 0;
  double alignment_eps = 0;
  /// Both angles count from the entrance director, in the sense of the twist.
  double polarizer_deg = 0;
  double analyzer_deg = 0;
  /// Retardation of a film after the cell that is twisted the other way, with its entrance axis
  /// across the exit director. 0 for none.
  double compensator_nm = 0;

  bool operator==(const CellSpec&) const = default;
};

enum class ColorFilter : std::uint8_t { stripe, delta, none };

struct OpticsSpec {
  ColorFilter filter = ColorFilter::stripe;
  /// The light through two parallel polarizers over that through two crossed ones.
  double polarizer_contrast = 0;
  /// The rms voltage at which the cell shows the panel's nominal white.
  double white_v = 0;
  /// The colour temperature of the light behind a panel without filters.
  double backlight_k = 6500;
  /// Where the viewer is: to the right, and above.
  double view_horizontal_deg = 0;
  double view_vertical_deg = 0;

  bool operator==(const OpticsSpec&) const = default;
};

}  // namespace panelscope
