// For a row written at the start of each band: the mean voltage, until its next write, of a triad's
// columns and the one to their right. The lines before the write belong to the next frame, which
// has not come yet. They are taken to repeat this frame's, with the polarity that is due.
#version 450
#include "bindings.glsl"
#include "frame.glsl"
#include "inversion.glsl"

layout(local_size_x = 32) in;
layout(std430, binding = 16) writeonly buffer ColumnSums { vec4 means[]; };

vec4 bandSum(int band, int triad) {
  int first = bandSumIndex(band, 3 * triad);
  return vec4(texelFetch(partialSums, first).x, texelFetch(partialSums, first + 1).x, texelFetch(partialSums, first + 2).x,
              texelFetch(partialSums, first + 3).x);
}

void main() {
  int triad = int(gl_GlobalInvocationID.x);
  if (triad >= panel.triads) return;
  vec4 connected = outputsOf(triad).connected;
  vec4 total = vec4(0.0);
  for (int band = 0; band < frame.bandCount; ++band) total += bandSum(band, triad);

  vec4 earlier = vec4(0.0);
  for (int band = 0; band <= frame.bandCount; ++band) {
    float elapsed = texelFetch(lines, frame.lineCount + band).x;
    vec4 repeated = panel.meanColumnV * elapsed + frame.nextSign * (earlier - panel.meanColumnV * elapsed);
    means[band * panel.triads + triad] = connected * (total - earlier + repeated) / frame.duration;
    earlier += bandSum(min(band, frame.bandCount - 1), triad);
  }
}
