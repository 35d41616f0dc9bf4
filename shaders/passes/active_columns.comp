// For a row written at the start of each band: what a triad's columns, and the one to their right, do
// until its next write.
#version 450
#include "bindings.glsl"
#include "frame.glsl"
#include "inversion.glsl"

layout(local_size_x = 32) in;

// The share of the frame that has passed at the start of a band.
float elapsed_at(int band) { return texelFetch(lines, frame.line_count + band).x / frame.duration; }

Moments with_band(Moments moments, int band, int triad) {
  int first = band_sum_index(band, 3 * triad);
  vec4 sum = vec4(texelFetch(partial_sums, first).x, texelFetch(partial_sums, first + 1).x, texelFetch(partial_sums, first + 2).x,
                  texelFetch(partial_sums, first + 3).x);
  return with_lines(moments, sum, elapsed_at(band), elapsed_at(band + 1));
}

void main() {
  read_frame();
  int triad = within(gl_GlobalInvocationID.x, panel.triads);
  vec4 connected = outputs_of(triad).connected;
  Moments total = Moments(vec4(0.0), vec4(0.0));
  for (int band = 0; band < frame.band_count; ++band) total = with_band(total, band, triad);

  Moments earlier = Moments(vec4(0.0), vec4(0.0));
  for (int band = 0; band <= frame.band_count; ++band) {
    Wandering wandering = wandering_after(total, earlier, elapsed_at(band), connected);
    new_sums[wandering_index(band, triad)] = wandering.mean;
    new_sums[wandering_index(band, triad) + 1] = wandering.tilt;
    earlier = with_band(earlier, min(band, frame.band_count - 1), triad);
  }
}
