// The C++ side of shaders/bindings.glsl: bindings, specialization constants and blocks.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "engine/gpu/compute.hpp"

namespace panelscope::shader {

constexpr int kBandLines = 32;
constexpr int kGroupDots = 16;
constexpr int kCellStates = 4096;
constexpr int kStepStates = 128;
constexpr int kStepCharges = 256;
constexpr double kStepKneeV = 2.5;
constexpr double kChargeRangeV = 16;
constexpr std::uint32_t kNoLine = 0xFFFF;
constexpr int kStateTileSide = 16;
constexpr int kRegularRows = 16;
constexpr int kRegularTriads = 2;
constexpr int kMostRegularSteps = 6;
constexpr int kMostCarriedLines = 256;

constexpr int kPassiveSums = 6;
constexpr int kShrunkRows = 16;
constexpr int kFlickerBlockWidth = 2;
constexpr int kFlickerBlockHeight = 4;

using Vec4 = std::array<float, 4>;

inline std::vector<gpu::Access> bindings() {
  using enum gpu::Access;
  return {uniform,                                         // constants
          r32ui,    rgba32f,  rgba32ui,                    // latches, lines, pulses
          rgba32f,  rgba32f,  rgba32f,  rgba32f,           // outputs, levels, steps, cell
          rgba32ui, rgba32ui,                              // state, earlierState
          r32f,     rgba32f,  rgba32f,                     // partialSums, lineSums, columnSums
          rgba32ui, storage,  storage,  storage, storage,  // nextState, the three sums, image
          rgba32ui, storage};                              // latchGroups, nextWords
}

enum class Sampling : std::uint8_t { whole_pixels, subpixels, shrunk };

/// In the order of their ids.
struct Specialization {
  std::uint32_t passive = 0;
  std::uint32_t sample_bytes = 1;
  std::uint32_t filter = 0;
  std::uint32_t precise = 0;
  std::uint32_t view = 0;
  std::uint32_t sampling = 0;
  std::uint32_t floats = 0;
  std::uint32_t map_values = 0;
  std::uint32_t draws = 0;
  std::uint32_t huge_state = 0;
  std::uint32_t steps = 1;
  std::uint32_t carries = 0;
  std::uint32_t hastened = 0;
};

struct Constants {
  std::int32_t columns, rows, dots, triads, scanned_rows, half_dots, line_words;
  float dot_share;
  float output_min_v, output_max_v, mean_column_v, vcom_coupling, vcom_rate, column_tau, column_rc, row_tau;
  float row_rc, gate_on_taus, gate_off_taus, gate_above_v, gate_below_v, gate_drain_pf, on_conductance,
      reference_pf;
  float own_column_share, next_column_share, leak_share, kept_at_zero, kept_per_elastance, ion_strength,
      ion_share;
  float resting_capacitance;
};

struct FramePush {
  std::int32_t line_count;
  std::int32_t band_count;
  float duration;
  float next_sign;
  float rounding;
  std::int32_t blue_first = 0;
  std::array<std::int32_t, 2> image_origin{};
  std::array<std::int32_t, 2> image_size{};
  std::int32_t first_row = 0;
  std::int32_t strip_pulses = 0;
  std::int32_t carried_lines = 0;
  std::int32_t carried_end = 0;
  float carried_duration = 0;
  float crystal_gain = 1;
};

struct ViewPush {
  std::array<Vec4, 5> colors;
  std::array<float, 2> origin;
  std::array<float, 2> pitch;
  std::array<std::int32_t, 2> size;
  std::int32_t blue_first;
  float low;
  float high;
  std::int32_t first_row = 0;
};

struct Pulse {
  float on = 0;
  float off = 0;
  std::uint16_t first_line = kNoLine;
  std::uint16_t last_line = kNoLine;
  std::uint16_t written_line = kNoLine;
  std::uint16_t next = 0;
};

}  // namespace panelscope::shader
