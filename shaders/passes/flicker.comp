// The contrast flicker of each block between the last two frames, in percent. It borrows the partial sums.
#version 450
#include "bindings.glsl"
#include "state.glsl"
#include "optics.glsl"

layout(local_size_x = 64) in;

void main() {
  read_constants();
  ivec2 block = ivec2(gl_GlobalInvocationID.xy);
  if (block.x * kFlickerBlock.x >= panel.columns) return;
  // A block at the edge moves inward, so that it still holds both polarities.
  ivec2 corner = min(block * kFlickerBlock, ivec2(panel.columns, panel.rows) - kFlickerBlock);
  float now = 0.0;
  float before = 0.0;
  for (int i = 0; i < kFlickerBlock.x * kFlickerBlock.y; ++i) {
    ivec2 pixel = corner + ivec2(i % kFlickerBlock.x, i / kFlickerBlock.x);
    now += dot(kLuminance, pixel_light(texelFetch(state, state_index(pixel)), pixel, vec3(1.0)));
    before += dot(kLuminance, pixel_light(texelFetch(earlier_state, state_index(pixel)), pixel, vec3(1.0)));
  }
  new_partial_sums[flicker_index(block)] = flicker_percent(now, before);
}
