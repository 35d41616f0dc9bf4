// Adds up each column's waveform over the frame, so that a pixel need only look at its own line.
#version 450
#include "bindings.glsl"
#include "frame.glsl"
#include "latches.glsl"
#include "inversion.glsl"
#include "segments.glsl"

layout(local_size_x = 32) in;

void main() {
  read_frame();
  int triad = within(gl_GlobalInvocationID.x, panel.triads);
  int start = int(gl_GlobalInvocationID.y) * panel.half_dots;
  vec3 connected = outputs_of(triad).connected.xyz;

  ColumnSums sums = ColumnSums(vec3(0.0), vec3(0.0), vec3(0.0), vec3(0.0), vec3(0.0), vec3(0.0), 0.0);
  Segments last = segments_in(0, triad, start, connected);
  for (int line = 0; line < frame.line_count; ++line) {
    Segments now = segments_in(line, triad, start, connected);
    sums = with_line(sums, last, now, line_duration(line));
    last = now;
  }
  new_sums[sum_index(kSumUT, triad, start)] = vec4(sums.u_t, 0.0);
  new_sums[sum_index(kSumUuT, triad, start)] = vec4(sums.uu_t, 0.0);
  new_sums[sum_index(kSumDuDu, triad, start)] = vec4(sums.du_du, 0.0);
  new_sums[sum_index(kSumUDu, triad, start)] = vec4(sums.u_du, 0.0);
  new_sums[sum_index(kSumUM, triad, start)] = vec4(sums.u_m, 0.0);
  new_sums[sum_index(kSumDuM, triad, start)] = vec4(sums.du_m, sums.m_m);
}
