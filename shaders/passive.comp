// One frame of a passive matrix, an invocation for each triad: the rms of row minus column voltage.
//
// After a line starts, with tc and tr the time constants of column and row at this pixel:
//   column   u - du exp(-t/tc)
//   row      w - dw exp(-t/tr) + m h(t),   h = tr / (tr - tc) (exp(-t/tr) - exp(-t/tc))
// w is the select level or 0, and m h is the spike that the columns' mean step couples into the row.
// The square of the difference has a closed integral, given that a line outlasts its edges.
#version 450
#include "bindings.glsl"
#include "frame.glsl"
#include "latches.glsl"
#include "inversion.glsl"
#include "segments.glsl"
#include "state.glsl"
#include "crystal.glsl"

layout(local_size_x = 64) in;

vec4 sumOf(int sum, int triad, int start) { return imageLoad(columnSums, sumIndex(sum, triad, start)); }

void main() {
  readFrame();
  int triad = within(gl_GlobalInvocationID.x, panel.triads);
  int row = int(gl_GlobalInvocationID.y);
  int start = halfStart(row);
  vec3 connected = outputsOf(triad).connected.xyz;
  // The lower half of a dual scan is driven from the bottom edge.
  float tc = panel.columnTau + panel.columnRc * elmore(start == 0 ? row : panel.rows - 1 - row, panel.scannedRows);
  float tr = panel.rowTau + panel.rowRc * elmore(triad, panel.triads);
  float both = tc * tr / (tc + tr);
  float spike = 0.5 * tr * tr / (tc + tr);

  vec4 dum = sumOf(SUM_DU_M, triad, start);
  vec3 integral = -sumOf(SUM_U_T, triad, start).xyz;
  vec3 squares = sumOf(SUM_UU_T, triad, start).xyz + tc * (0.5 * sumOf(SUM_DU_DU, triad, start).xyz - 2.0 * sumOf(SUM_U_DU, triad, start).xyz) -
                 2.0 * tr * sumOf(SUM_U_M, triad, start).xyz + both * dum.xyz + spike * dum.w;

  int index = row;
  do {
    Pulse pulse = pulseAt(index);
    index = pulse.next;
    if (pulse.firstLine == NO_LINE) break;
    Segments last = segmentsIn(max(pulse.firstLine - 1, 0), triad, start, connected);
    float lastW = pulse.firstLine == 0 ? last.selectV : 0.0;
    // One line more, for the row's falling edge.
    for (int line = pulse.firstLine; line <= min(pulse.lastLine + 1, frame.lineCount - 1); ++line) {
      Segments now = segmentsIn(line, triad, start, connected);
      vec3 u = now.volts;
      vec3 du = u - last.volts;
      float m = now.meanVolts - last.meanVolts;
      float w = line <= pulse.lastLine ? now.selectV : 0.0;
      float dw = w - lastW;
      float duration = lineDuration(line);
      squares += w * w * duration + dw * tr * (0.5 * dw - 2.0 * w) - 2.0 * w * (u * duration - du * tc - m * tr) +
                 2.0 * dw * (u * tr - du * both - m * spike);
      integral += w * duration;
      last = now;
      lastW = w;
    }
  } while (index != 0);

  State after;
  after.charge = sqrt(max(squares / frame.duration, 0.0));
  after.slow = integral / frame.duration;
  after.crystal = stepCrystal(unpackState(imageLoad(state, stateIndex(triad, row))).crystal, after.charge, vec3(0.0), frame.crystalGain);
  storeState(stateIndex(triad, row), packState(after, frame.rounding));
}
