// Completes each line's record with the mean voltage of its columns, for each half of the glass.
#version 450
#include "bindings.glsl"
#include "frame.glsl"

layout(local_size_x = 32) in;

void main() {
  read_frame();
  int line = within(gl_GlobalInvocationID.x, frame.line_count);
  int part = int(gl_GlobalInvocationID.y);
  int groups = panel.half_dots / kGroupDots;
  float sum = 0.0;
  // A line is padded to a multiple of three groups.
  for (int group = 0; group < groups; group += 3) {
    int first = line_sum_index(line, part * groups + group);
    sum += texelFetch(partial_sums, first).x + texelFetch(partial_sums, first + 1).x + texelFetch(partial_sums, first + 2).x;
  }
  vec4 record = texelFetch(lines, line);
  new_sums[part * frame.line_count + line] = vec4(record.xyz, sum * panel.dot_share - (kPassive ? 0.0 : record.z));
}
