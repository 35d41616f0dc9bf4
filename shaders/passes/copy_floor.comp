// The benchmark's yardstick: moves the bytes that a frame must move, and computes nothing. For each
// triad it reads a word of latches and the state, and writes the state and a pixel of the image.
#version 450
#include "bindings.glsl"
#include "state.glsl"

layout(local_size_x = 128) in;

void main() {
  read_constants();
  ivec2 at = ivec2(within(gl_GlobalInvocationID.x, panel.triads), gl_GlobalInvocationID.y);
  int index = at.y * panel.triads + at.x;
  store_state(index, texelFetch(state, index));
  image[index] = texelFetch(latches, at.y % panel.scanned_rows * panel.line_words + at.x * 3 * kSampleBytes / 4).x;
}
