// First summing pass. An invocation takes a tile of the DriveFrame and adds up its column voltages
// both ways: down each dot, weighted by time, and along each line. The outputs' own deviations
// average out of such sums, so they are left out.
#version 450
#extension GL_EXT_control_flow_attributes : require
#include "bindings.glsl"
#include "frame.glsl"
#include "latches.glsl"
#include "inversion.glsl"
#include "dac.glsl"

layout(local_size_x = 32) in;

const int kTexelSamples = 16 / kSampleBytes;

void main() {
  read_frame();
  int group = within(gl_GlobalInvocationID.x, group_count());
  int band = int(gl_GlobalInvocationID.y);
  int first_dot = group * kGroupDots % panel.half_dots;
  int on_glass = panel.dots - first_dot;
  uint inverted = outputs_of(min(first_dot / 3, panel.triads - 1)).inverted >> (first_dot % 3);

  float down[kGroupDots];
  [[unroll]] for (int i = 0; i < kGroupDots; ++i) down[i] = 0.0;
  float vcom_down = 0.0;
  int end = min((band + 1) * kBandLines, frame.line_count);
  for (int line = band * kBandLines; line < end; ++line) {
    // TFT: start, polarity, Vcom, duration. Passive: a clear bit's level, a set bit's, the select level, duration.
    vec4 record = texelFetch(lines, line);
    uint positive = positive_bits(inverted, record.y);
    uvec4 words;
    float along = 0.0;
    [[unroll]] for (int i = 0; i < kGroupDots; ++i) {
      if (i % kTexelSamples == 0) words = texelFetch(latch_groups, (line * group_count() + group) * kSampleBytes + i / kTexelSamples);
      uint held = words[i * kSampleBytes / 4 % 4] >> (8 * (i * kSampleBytes % 4)) & (kSampleBytes == 1 ? 0xFFu : 0xFFFFu);
      float volts = kPassive ? (held != 0u ? record.y : record.x) : level_of(kClippedTable, held, positive >> i);
      down[i] += volts * record.w;
      along += i < on_glass ? volts : 0.0;
    }
    vcom_down += record.z * record.w;
    new_partial_sums[line_sum_index(line, group)] = along;
  }
  if (kPassive) return;
  [[unroll]] for (int i = 0; i < kGroupDots; ++i) new_partial_sums[band_sum_index(band, group * kGroupDots + i)] = down[i] - vcom_down;
}
