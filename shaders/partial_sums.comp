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
layout(std430, binding = 14) writeonly buffer PartialSums { float partial[]; };

const int TEXEL_SAMPLES = 16 / SAMPLE_BYTES;

void main() {
  readFrame();
  int group = within(gl_GlobalInvocationID.x, groupCount());
  int band = int(gl_GlobalInvocationID.y);
  int firstDot = group * GROUP_DOTS % panel.halfDots;
  int onGlass = panel.dots - firstDot;
  uint inverted = outputsOf(min(firstDot / 3, panel.triads - 1)).inverted >> (firstDot % 3);

  float down[GROUP_DOTS];
  [[unroll]] for (int i = 0; i < GROUP_DOTS; ++i) down[i] = 0.0;
  float vcomDown = 0.0;
  int end = min((band + 1) * BAND_LINES, frame.lineCount);
  for (int line = band * BAND_LINES; line < end; ++line) {
    // TFT: start, polarity, Vcom, duration. Passive: a clear bit's level, a set bit's, the select level, duration.
    vec4 record = imageLoad(lines, line);
    uint positive = positiveBits(inverted, record.y);
    uvec4 words;
    float along = 0.0;
    [[unroll]] for (int i = 0; i < GROUP_DOTS; ++i) {
      if (i % TEXEL_SAMPLES == 0) words = imageLoad(latchGroups, (line * groupCount() + group) * SAMPLE_BYTES + i / TEXEL_SAMPLES);
      uint held = words[i * SAMPLE_BYTES / 4 % 4] >> (8 * (i * SAMPLE_BYTES % 4)) & (SAMPLE_BYTES == 1 ? 0xFFu : 0xFFFFu);
      float volts = PASSIVE ? (held != 0u ? record.y : record.x) : levelOf(CLIPPED_TABLE, held, positive >> i);
      down[i] += volts * record.w;
      along += i < onGlass ? volts : 0.0;
    }
    vcomDown += record.z * record.w;
    partial[lineSumIndex(line, group)] = along;
  }
  if (PASSIVE) return;
  [[unroll]] for (int i = 0; i < GROUP_DOTS; ++i) partial[bandSumIndex(band, group * GROUP_DOTS + i)] = down[i] - vcomDown;
}
