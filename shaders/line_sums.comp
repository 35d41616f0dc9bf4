// Completes each line's record with the mean voltage of its columns, for each half of the glass.
#version 450
#include "bindings.glsl"
#include "frame.glsl"

layout(local_size_x = 32) in;
layout(std430, binding = 15) writeonly buffer LineSums { vec4 records[]; };

void main() {
  int line = within(gl_GlobalInvocationID.x, frame.lineCount);
  int part = int(gl_GlobalInvocationID.y);
  int groups = panel.halfDots / GROUP_DOTS;
  float sum = 0.0;
  for (int group = 0; group < groups; ++group) sum += imageLoad(partialSums, lineSumIndex(line, part * groups + group)).x;
  records[part * frame.lineCount + line] = vec4(imageLoad(lines, line).xyz, sum / float(panel.dots));
}
