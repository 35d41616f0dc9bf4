// What a liquid-crystal cell is made of, and the optics around it.
#pragma once

#include <cmath>
#include <cstdint>

namespace panelscope {

/// Between the two glasses, as in TN, STN and VA cells, or between strips on one of them, as in IPS.
enum class FieldDirection : std::uint8_t { across, in_plane };

/// How fast the cell's one state moves: as its own equation has it, or in step with the full director
/// equation.
enum class Response : std::uint8_t { one_state, corrected };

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
  FieldDirection field = FieldDirection::across;
  /// Of an in-plane field: the space between the strips, the angle from their length to the entrance
  /// director, and the crystal's field over that of a plate capacitor as wide as the space.
  double electrode_spacing_um = 8;
  double rubbing_deg = 10;
  double field_share = 1;
  Response response = Response::one_state;

  bool operator==(const CellSpec&) const = default;
};

constexpr bool is_va(const CellSpec& spec) {
  return spec.field == FieldDirection::across && spec.eps_parallel < spec.eps_perpendicular;
}

/// Whether the glass is normally black, going by how far the crystal at rest turns the light.
inline bool dark_at_rest(const CellSpec& spec) {
  return std::abs(std::remainder(spec.analyzer_deg - spec.polarizer_deg - spec.twist_deg, 180.0)) > 45;
}

/// A stripe has red on the left, and `bgr` blue.
enum class ColorFilter : std::uint8_t { stripe, delta, none, bgr };

/// Whether the light is balanced to the white of sRGB and clipped to its gamut, or left as the spectra give
/// it.
enum class ColorScale : std::uint8_t { balanced, absolute };

/// A blue LED and two phosphors. Widths are at half height, and heights against the LED's peak.
struct Backlight {
  double blue_nm = 450;
  double blue_width_nm = 35.3;
  double green_nm = 544;
  double green_width_nm = 77.7;
  double green_height = 0.71;
  double red_nm = 627;
  double red_width_nm = 63.6;
  double red_height = 0.41;

  bool operator==(const Backlight&) const = default;
};

/// The three dyes. At an edge a dye passes half of its peak.
struct Dyes {
  double blue_edge_nm = 505;
  double green_low_edge_nm = 479;
  double green_high_edge_nm = 588;
  double red_edge_nm = 594;
  /// Beyond an edge, the light falls by 1 / e in this distance.
  double softness_nm = 7;
  /// What a dye passes far from its band, as a share of its peak.
  double floor = 0.003;
  double red_peak = 1;
  double green_peak = 1;
  double blue_peak = 1;

  bool operator==(const Dyes&) const = default;
};

/// Retarders that widen the viewing angle. Each is left out at 0 nm.
struct Films {
  /// Its axis is the normal, and its sign that of its birefringence.
  double c_plate_nm = 0;
  /// Its slow axis is the one that the analyzer passes.
  double a_plate_nm = 0;
  /// On each side of the cell: a layer of discs, and the negative C-plate that carries it.
  double wide_view_nm = 0;
  double wide_view_base_nm = 0;
  /// The discs' tilt next to the cell and next to the base.
  double wide_view_inner_deg = 68;
  double wide_view_outer_deg = 4;

  bool operator==(const Films&) const = default;
};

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
  /// The turn of cell, films and polarizers together on the glass.
  double mount_deg = 0;
  /// The parts of a subpixel in which the crystal turns different ways: 1, 2 or 4.
  int domains = 1;
  /// The share of a subpixel that stays at rest: the walls between domains, or what lies over electrodes.
  double wall_share = 0;
  /// What crossed polarizers leak at 450 nm, over what they leak in the red.
  double blue_leak = 1;
  ColorScale color = ColorScale::balanced;
  Backlight backlight = {};
  Dyes dyes = {};
  Films films = {};

  bool operator==(const OpticsSpec&) const = default;
};

}  // namespace panelscope
