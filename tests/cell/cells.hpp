// The cells that the tests share.
#pragma once

#include <gmock/gmock.h>

#include <string>

#include "engine/base/error.hpp"
#include "engine/cell/cell.hpp"

namespace panelscope::test {

/// Constants typical of ZLI-4792, normally white.
inline CellSpec tn_cell() {
  return {.k11_pn = 13.2,
          .k22_pn = 6.5,
          .k33_pn = 18.3,
          .eps_parallel = 8.3,
          .eps_perpendicular = 3.1,
          .n_e = 1.5763,
          .n_o = 1.4794,
          .gamma1_mpas = 133,
          .clearing_point_c = 92,
          .activation_energy_ev = 0.35,
          .gap_um = 4.9,
          .twist_deg = 90,
          .pretilt_deg = 2,
          .alignment_nm = 50,
          .alignment_eps = 3.5,
          .polarizer_deg = 0,
          .analyzer_deg = 90};
}

/// Constants typical of ZLI-2293, in the yellow mode.
inline CellSpec stn_cell() {
  return {.k11_pn = 12.5,
          .k22_pn = 7.2,
          .k33_pn = 17.9,
          .eps_parallel = 14,
          .eps_perpendicular = 4,
          .n_e = 1.631,
          .n_o = 1.499,
          .gamma1_mpas = 162,
          .clearing_point_c = 85,
          .activation_energy_ev = 0.35,
          .gap_um = 6.4,
          .twist_deg = 240,
          .pretilt_deg = 5,
          .gap_over_pitch = 0.5,
          .alignment_nm = 50,
          .alignment_eps = 3.5,
          .polarizer_deg = 45,
          .analyzer_deg = 285};
}

/// Constants typical of MLC-6608, with no alignment layers.
inline CellSpec va_cell() {
  return {.k11_pn = 16.7,
          .k22_pn = 7.0,
          .k33_pn = 18.1,
          .eps_parallel = 3.6,
          .eps_perpendicular = 7.8,
          .n_e = 1.5359 + 0.0070 / (0.55 * 0.55),
          .n_o = 1.4609 + 0.0050 / (0.55 * 0.55),
          .gamma1_mpas = 186,
          .clearing_point_c = 90,
          .gap_um = 4,
          .pretilt_deg = 89,
          .polarizer_deg = 45,
          .analyzer_deg = 135};
}

/// Constants typical of MLC-6686, in an even field between strips 8 um apart.
inline CellSpec ips_cell() {
  return {.k11_pn = 8.8,
          .k22_pn = 6.7,
          .k33_pn = 14.6,
          .eps_parallel = 14,
          .eps_perpendicular = 4,
          .n_e = 1.575,
          .n_o = 1.48,
          .gamma1_mpas = 102,
          .clearing_point_c = 80,
          .gap_um = 3.5,
          .polarizer_deg = 90,
          .field = FieldDirection::in_plane,
          .electrode_spacing_um = 8,
          .rubbing_deg = 10};
}

inline void expect_refused(const CellSpec& spec, double temperature_c, const std::string& words) {
  EXPECT_THAT([&] { return Cell(spec, temperature_c); },
              testing::ThrowsMessage<Error>(testing::HasSubstr(words)));
}

}  // namespace panelscope::test
