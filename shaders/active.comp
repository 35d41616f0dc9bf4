// One frame of a TFT panel, an invocation for each triad: write, kick back, hold, turn the crystal.
#version 450
#include "bindings.glsl"
#include "frame.glsl"
#include "latches.glsl"
#include "inversion.glsl"
#include "dac.glsl"
#include "state.glsl"
#include "crystal.glsl"
#include "pixel.glsl"

layout(local_size_x = 128) in;
layout(std430, binding = 13) writeonly buffer NextState { uvec4 nextState[]; };

// Whether every row has at most one pulse, with one step of the columns in it. The loops then go.
layout(constant_id = 3) const bool PLAIN = false;

// `column` comes back as the voltages that the columns had reached when the TFT closed.
vec3 writePixel(vec3 volts, Pulse pulse, int triad, int row, vec3 elastances, out vec4 column) {
  Outputs outs = outputsOf(triad);
  float gateTau = panel.rowTau + panel.rowRc * elmore(triad, panel.triads);
  float columnRate = 1.0 / (panel.columnTau + panel.columnRc * elmore(row, panel.rows));
  Window window = windowOf(pulse, gateTau, elastances);

  // A line's record: when it starts to drive, its polarity, Vcom, and the mean of its columns.
  vec4 record = texelFetch(lineSums, pulse.firstLine);
  column = columnVolts(pulse.firstLine, triad, outs, record.y, record.z);
  volts = chargeAndKick(volts, column.xyz, window, gateTau, elastances);
  vec4 settled = column;
  for (int i = 1; i <= (PLAIN ? 1 : pulse.lastLine - pulse.firstLine); ++i) {
    vec4 nextRecord = texelFetch(lineSums, pulse.firstLine + i);
    vec4 next = columnVolts(pulse.firstLine + i, triad, outs, nextRecord.y, nextRecord.z);
    volts += stepResponse(next.xyz - column.xyz, nextRecord.w - record.w, nextRecord.x, window, columnRate);
    record = nextRecord;
    settled += (next - column) * (PLAIN ? 1.0 : 1.0 - exp(-columnRate * max(window.close - record.x, 0.0)));
    column = next;
  }
  column = settled;
  return volts;
}

void main() {
  int triad = int(gl_GlobalInvocationID.x);
  int row = int(gl_GlobalInvocationID.y);
  if (triad >= panel.triads) return;
  State before = unpackState(texelFetch(state, row * panel.triads + triad));
  vec3 elastances = elastance(before.crystal);
  vec3 voltsPerCharge = panel.referencePf * elastances;

  Pulse first = pulseAt(row);
  bool written = PLAIN || first.firstLine != NO_LINE;
  vec3 volts = before.charge * voltsPerCharge;
  vec4 column = vec4(0.0);
  if (PLAIN) {
    volts = writePixel(volts, first, triad, row, elastances, column);
  } else if (written) {
    int index = row;
    do {
      Pulse pulse = pulseAt(index);
      volts = writePixel(volts, pulse, triad, row, elastances, column);
      index = pulse.next;
    } while (index != 0);
  }

  // The mean of the two neighbouring columns over the hold time, from the write to the next one.
  float band = written ? float(first.writtenLine) / float(BAND_LINES) : 0.0;
  int sums = int(band) * panel.triads + triad;
  vec4 mean = mix(texelFetch(columnSums, sums), texelFetch(columnSums, sums + panel.triads), fract(band));
  vec4 moved = written ? mean - column : vec4(0.0);
  vec3 charge = volts / voltsPerCharge + panel.ownColumnShare * moved.xyz + panel.nextColumnShare * moved.yzw;
  vec3 leaked = panel.leakShare * mean.xyz;

  State after;
  after.crystal = stepCrystal(before.crystal, charge + 0.5 * leaked - before.slow);
  after.charge = charge * (panel.keptAtZero + panel.keptPerElastance * elastances) + leaked;
  vec3 remainingDc = 0.5 * (before.charge + after.charge);
  after.slow = before.slow + panel.ionShare * (panel.ionStrength * remainingDc - before.slow);
  nextState[row * panel.triads + triad] = packState(after, frame.rounding);
}
