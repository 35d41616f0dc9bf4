// For a row written at the start of each band: what a triad's columns, and the one to their right, do
// until its next write. The lines before the write belong to the next frame, which has not come yet.
// They are taken to repeat this frame's, with the polarity that is due.
#version 450
#include "bindings.glsl"
#include "frame.glsl"
#include "inversion.glsl"

layout(local_size_x = 32) in;
layout(std430, binding = 16) writeonly buffer ColumnSums { vec4 sums[]; };

// The share of the frame that has passed at the start of a band.
float elapsedAt(int band) { return imageLoad(lines, frame.lineCount + band).x / frame.duration; }

// The integral over a band of the columns' departure from their middle, and its first moment in time.
mat2x4 bandMoments(int band, int triad) {
  int first = bandSumIndex(band, 3 * triad);
  vec4 sum = vec4(imageLoad(partialSums, first).x, imageLoad(partialSums, first + 1).x, imageLoad(partialSums, first + 2).x,
                  imageLoad(partialSums, first + 3).x);
  float from = elapsedAt(band);
  float to = elapsedAt(band + 1);
  vec4 departure = sum / frame.duration - panel.meanColumnV * (to - from);
  return mat2x4(departure, departure * 0.5 * (from + to));
}

void main() {
  readFrame();
  int triad = within(gl_GlobalInvocationID.x, panel.triads);
  vec4 connected = outputsOf(triad).connected;
  mat2x4 total = mat2x4(0.0);
  for (int band = 0; band < frame.bandCount; ++band) total += bandMoments(band, triad);

  mat2x4 earlier = mat2x4(0.0);
  for (int band = 0; band <= frame.bandCount; ++band) {
    mat2x4 ahead = total + (frame.nextSign - 1.0) * earlier;
    vec4 mean = connected * (panel.meanColumnV + ahead[0]);
    // The mean of level times x, which runs from -1 at the write to 1 at the next.
    vec4 tilt = connected * (2.0 * (ahead[1] + frame.nextSign * earlier[0] - elapsedAt(band) * ahead[0]) - ahead[0]);
    sums[2 * (band * panel.triads + triad)] = mean;
    sums[2 * (band * panel.triads + triad) + 1] = tilt;
    earlier += bandMoments(min(band, frame.bandCount - 1), triad);
  }
}
