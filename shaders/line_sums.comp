// Completes each line's record with the mean voltage of its columns, for each half of the glass.
#version 450
#include "bindings.glsl"
#include "frame.glsl"

layout(local_size_x = 32) in;
layout(std430, binding = 15) writeonly buffer LineSums { vec4 records[]; };

void main() {
  readFrame();
  int line = within(gl_GlobalInvocationID.x, frame.lineCount);
  int part = int(gl_GlobalInvocationID.y);
  int groups = panel.halfDots / GROUP_DOTS;
  float sum = 0.0;
  // A line is padded to a multiple of three groups.
  for (int group = 0; group < groups; group += 3) {
    int first = lineSumIndex(line, part * groups + group);
    sum += imageLoad(partialSums, first).x + imageLoad(partialSums, first + 1).x + imageLoad(partialSums, first + 2).x;
  }
  vec4 record = imageLoad(lines, line);
  records[part * frame.lineCount + line] = vec4(record.xyz, sum * panel.dotShare - (PASSIVE ? 0.0 : record.z));
}
