// Adds up each column's waveform over the frame, so that a pixel need only look at its own line.
#version 450
#include "bindings.glsl"
#include "frame.glsl"
#include "latches.glsl"
#include "inversion.glsl"
#include "segments.glsl"

layout(local_size_x = 32) in;
layout(std430, binding = 16) writeonly buffer ColumnSums { vec4 sums[]; };

void main() {
  readFrame();
  int triad = within(gl_GlobalInvocationID.x, panel.triads);
  int start = int(gl_GlobalInvocationID.y) * panel.halfDots;
  vec3 connected = outputsOf(triad).connected.xyz;

  vec3 uT = vec3(0.0), uuT = vec3(0.0), dudu = vec3(0.0), udu = vec3(0.0), um = vec3(0.0);
  vec4 dum = vec4(0.0);
  Segments last = segmentsIn(0, triad, start, connected);
  for (int line = 0; line < frame.lineCount; ++line) {
    Segments now = segmentsIn(line, triad, start, connected);
    vec3 u = now.volts;
    vec3 du = u - last.volts;
    float m = now.meanVolts - last.meanVolts;
    float duration = lineDuration(line);
    uT += u * duration;
    uuT += u * u * duration;
    dudu += du * du;
    udu += u * du;
    um += u * m;
    dum += vec4(du, m) * m;
    last = now;
  }
  sums[sumIndex(SUM_U_T, triad, start)] = vec4(uT, 0.0);
  sums[sumIndex(SUM_UU_T, triad, start)] = vec4(uuT, 0.0);
  sums[sumIndex(SUM_DU_DU, triad, start)] = vec4(dudu, 0.0);
  sums[sumIndex(SUM_U_DU, triad, start)] = vec4(udu, 0.0);
  sums[sumIndex(SUM_U_M, triad, start)] = vec4(um, 0.0);
  sums[sumIndex(SUM_DU_M, triad, start)] = dum;
}
