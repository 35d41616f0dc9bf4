// The benchmark's yardstick: moves the bytes that a frame must move, and computes nothing. For each
// triad it reads a word of latches and the state, and writes the state and a pixel of the image.
#version 450
#include "bindings.glsl"

layout(local_size_x = 128) in;
layout(std430, binding = 17) writeonly buffer Image { uint image[]; };

void main() {
  readConstants();
  ivec2 at = ivec2(within(gl_GlobalInvocationID.x, panel.triads), gl_GlobalInvocationID.y);
  int index = at.y * panel.triads + at.x;
  storeState(index, imageLoad(state, index));
  image[index] = imageLoad(latches, at.y % panel.scannedRows * panel.lineWords + at.x * 3 * SAMPLE_BYTES / 4).x;
}
