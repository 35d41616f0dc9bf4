// One frame of some rows of a TFT panel, an invocation for each triad, whatever its gates and columns do.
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

// The rows have been run as if the columns had settled before the frame began. Run them again with the
// last frame's last lines, and keep the result where those make a difference.
layout(constant_id = 11) const bool CARRIES = false;
const float FELT_V = 0.004;  // Half an 8-bit step where the greys are steepest.

// A line below 0 is one of the last frame's.
int slotOf(int line) { return CARRIES && line < 0 ? frame.carriedEnd + line : line; }

vec4 recordOf(int line) {
  vec4 record = imageLoad(lineSums, slotOf(line));
  if (CARRIES && line < 0) record.x -= frame.carriedDuration;
  return record;
}

// `settled` comes back as the voltages that the columns had reached when the TFT closed.
vec3 writePixel(vec3 volts, Pulse pulse, int triad, int row, vec3 elastances, out vec4 settled) {
  Outputs outs = outputsOf(triad);
  Window window = windowOf(pulse, triad, elastances);
  float columnRate = columnRateAt(row);

  vec4 record = recordOf(pulse.firstLine);
  vec4 column = columnVolts(heldSamples(slotOf(pulse.firstLine), 3 * triad), outs, record);
  volts = column.xyz + (volts - column.xyz) * window.left + kickback(window, elastances);
  settled = column;
  for (int line = pulse.firstLine + 1; line <= pulse.lastLine; ++line) {
    vec4 nextRecord = recordOf(line);
    vec4 step = columnVolts(heldSamples(slotOf(line), 3 * triad), outs, nextRecord) - column;
    StepGains gains = stepGains(nextRecord.x, window, columnRate, elastances);
    volts += gains.column * step.xyz + gains.coupled * coupledCharge(step) + gains.mean * (nextRecord.w - record.w);
    settled += step * (1.0 - exp(-columnRate * max(window.close - nextRecord.x, 0.0)));
    record = nextRecord;
    column += step;
  }
  return volts;
}

// The charge that a row's pulses leave. Those that feel line 0 feel the lines from `oldestLine` on.
vec3 writtenCharge(vec3 charge, vec3 capacitance, Pulse pulse, int triad, int row, int oldestLine, inout Hold hold) {
  vec3 elastances = 1.0 / (panel.referencePf * capacitance);
  vec3 volts = charge / capacitance;
  vec4 column;
  while (true) {
    if (CARRIES && pulse.firstLine == 0) pulse.firstLine = oldestLine;
    volts = writePixel(volts, pulse, triad, row, elastances, column);
    addTimeBeforeKick(hold, pulse);
    if (pulse.next == 0) break;
    pulse = pulseAt(pulse.next);
  }
  return volts * capacitance + hold.coupled - coupledCharge(column);
}

void main() {
  readFrame();
  int triad = within(gl_GlobalInvocationID.x, panel.triads);
  int row = frame.firstRow + int(gl_GlobalInvocationID.y);
  State before = unpackState(imageLoad(state, stateIndex(triad, row)));
  vec3 capacitance = capacitanceAt(gainedShare(before.crystal));

  Pulse pulse = pulseAt(row);
  bool written = pulse.firstLine != NO_LINE;
  Hold hold = holdFrom(written ? float(pulse.writtenLine) : 0.0, triad);
  vec3 charge = before.charge;
  if (written) charge = writtenCharge(charge, capacitance, pulse, triad, row, -frame.carriedLines, hold);
  if (CARRIES) {
    Hold unused = hold;
    vec3 without = writtenCharge(before.charge, capacitance, pulse, triad, row, 0, unused);
    if (all(lessThan(abs(charge - without), FELT_V * capacitance))) return;
  }
  storeState(stateIndex(triad, row), packState(holdPixel(before, charge, capacitance, hold), frame.rounding));
}
