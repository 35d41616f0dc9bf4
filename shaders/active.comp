// One frame of a TFT panel, an invocation for each triad, whatever its gates and columns do.
#version 450
#include "bindings.glsl"
#include "frame.glsl"
#include "latches.glsl"
#include "inversion.glsl"
#include "dac.glsl"
#include "state.glsl"
#include "crystal.glsl"
#include "pixel.glsl"
#include "hold.glsl"

layout(local_size_x = 128) in;

// `settled` comes back as the voltages that the columns had reached when the TFT closed.
vec3 writePixel(vec3 volts, Pulse pulse, int triad, int row, vec3 elastances, out vec4 settled) {
  Outputs outs = outputsOf(triad);
  Window window = windowOf(pulse, triad, elastances);
  float columnRate = columnRateAt(row);

  vec4 record = imageLoad(lineSums, pulse.firstLine);
  vec4 column = columnVolts(heldSamples(pulse.firstLine, 3 * triad), outs, record);
  volts = column.xyz + (volts - column.xyz) * window.left + kickback(window, elastances);
  settled = column;
  for (int line = pulse.firstLine + 1; line <= pulse.lastLine; ++line) {
    vec4 nextRecord = imageLoad(lineSums, line);
    vec4 step = columnVolts(heldSamples(line, 3 * triad), outs, nextRecord) - column;
    StepGains gains = stepGains(nextRecord.x, window, columnRate, elastances);
    volts += gains.column * step.xyz + gains.coupled * coupledCharge(step) + gains.mean * (nextRecord.w - record.w);
    settled += step * (1.0 - exp(-columnRate * max(window.close - nextRecord.x, 0.0)));
    record = nextRecord;
    column += step;
  }
  return volts;
}

void main() {
  readFrame();
  int triad = within(gl_GlobalInvocationID.x, panel.triads);
  int row = int(gl_GlobalInvocationID.y);
  State before = unpackState(imageLoad(state, stateIndex(triad, row)));
  vec3 capacitance = capacitanceAt(gainedShare(before.crystal));
  vec3 elastances = 1.0 / (panel.referencePf * capacitance);

  Pulse pulse = pulseAt(row);
  bool written = pulse.firstLine != NO_LINE;
  Hold hold = holdFrom(written ? float(pulse.writtenLine) : 0.0, triad);
  vec3 charge = before.charge;
  if (written) {
    vec3 volts = charge / capacitance;
    vec4 column;
    while (true) {
      volts = writePixel(volts, pulse, triad, row, elastances, column);
      addTimeBeforeKick(hold, pulse);
      if (pulse.next == 0) break;
      pulse = pulseAt(pulse.next);
    }
    charge = volts * capacitance + hold.coupled - coupledCharge(column);
  }
  storeState(stateIndex(triad, row), packState(holdPixel(before, charge, capacitance, hold), frame.rounding));
}
