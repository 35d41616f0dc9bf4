// The contrast flicker of each block between the last two frames, in percent.
#version 450
#include "bindings.glsl"
#include "state.glsl"
#include "optics.glsl"

layout(local_size_x = 64) in;
layout(std430, binding = 14) writeonly buffer PartialSums { float percent[]; };

void main() {
  readConstants();
  ivec2 block = ivec2(gl_GlobalInvocationID.xy);
  if (block.x * FLICKER_BLOCK.x >= panel.columns) return;
  // A block at the edge moves inward, so that it still holds both polarities.
  ivec2 corner = min(block * FLICKER_BLOCK, ivec2(panel.columns, panel.rows) - FLICKER_BLOCK);
  float now = 0.0;
  float before = 0.0;
  for (int i = 0; i < FLICKER_BLOCK.x * FLICKER_BLOCK.y; ++i) {
    ivec2 pixel = corner + ivec2(i % FLICKER_BLOCK.x, i / FLICKER_BLOCK.x);
    now += dot(LUMINANCE, pixelLight(imageLoad(state, stateIndex(pixel)), pixel, vec3(1.0)));
    before += dot(LUMINANCE, pixelLight(imageLoad(earlierState, stateIndex(pixel)), pixel, vec3(1.0)));
  }
  percent[flickerIndex(block)] = 200.0 * abs(now - before) / max(now + before, 1e-6);
}
