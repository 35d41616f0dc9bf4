// The same frame as active.comp when the scan is regular: each row has one pulse, a line after that
// of the row above and placed alike in its line, with one step of the columns in it.
//
// An invocation then takes a few rows of a triad. They share their columns' voltages, and the closed
// forms, which are worked out for three capacitances and interpolated between them. It can also draw
// the light view, which saves reading the state again.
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
#include "optics.glsl"
#include "encode.glsl"

layout(local_size_x = 128) in;
layout(std430, binding = 17) writeonly buffer Image { uint image[]; };
layout(constant_id = 8) const bool DRAWS = false;

const int ROWS = 16;

// From values at 0, 1/2 and 1 to the coefficients of the parabola through them.
vec3 parabola(vec3 values) { return vec3(values.x, 4.0 * values.y - 3.0 * values.x - values.z, 2.0 * (values.z + values.x) - 4.0 * values.y); }
vec3 valueOf(vec3 parabola, vec3 at) { return parabola.x + (parabola.y + parabola.z * at) * at; }

// What an invocation's rows share. The parabolas are the gains of pixel.glsl, by gainedShare.
int triad;
Outputs outs;
Hold hold;
vec3 fromKick, fromOldCharge, fromStep, fromMeanStep;
// The line that the last row was written with.
vec4 record;
vec4 column;

void advanceRow(int row, int line, bool own) {
  vec4 nextRecord = imageLoad(lineSums, line);
  vec4 next = columnVolts(line, triad, outs, nextRecord);
  int index = stateIndex(triad, row);
  State before = unpackState(imageLoad(state, index));
  vec3 at = gainedShare(before.crystal);
  vec3 capacitance = capacitanceAt(at);
  vec3 charge = valueOf(fromKick + fromMeanStep * (nextRecord.w - record.w), at) + valueOf(fromOldCharge, at) * (before.charge - column.xyz * capacitance) +
                (next.xyz + valueOf(fromStep, at) * (next.xyz - column.xyz)) * capacitance + hold.coupled - coupledCharge(next);
  record = nextRecord;
  column = next;

  uvec4 bits = packState(holdPixel(before, charge, capacitance, hold), frame.rounding);
  if (own) storeState(index, bits);
  if (!DRAWS) return;
  uint color = packColor(encodedSteps(pixelLight(bits, ivec2(triad, row), vec3(1.0))), frame.blueFirst);
  uvec2 place = uvec2(ivec2(triad, row) - frame.imageOrigin);
  uint pixel = place.y * frame.imageSize.x + place.x;
  if (all(bvec3(own, lessThan(place, frame.imageSize)))) image[pixel] = color;
}

void main() {
  readFrame();
  triad = within(gl_GlobalInvocationID.x, panel.triads);
  // The last invocation moves up to stay on the glass, and stores only its own rows.
  int firstOwn = int(gl_GlobalInvocationID.y) * ROWS;
  int row = min(firstOwn, panel.rows - ROWS);
  Pulse pulse = pulseAt(row);
  outs = outputsOf(triad);
  hold = holdFrom(float(pulse.writtenLine) + 0.5 * float(ROWS - 1), triad);
  addTimeBeforeKick(hold, pulse);

  vec3 capacitance = capacitanceAt(vec3(0.0, 0.5, 1.0));
  vec3 elastances = 1.0 / (panel.referencePf * capacitance);
  Window window = windowOf(pulse, triad, elastances);
  StepGains gains = stepGains(imageLoad(lineSums, pulse.lastLine).x, window, columnRateAt(row + ROWS / 2), elastances);
  fromKick = parabola(kickback(window, elastances) * capacitance);
  fromMeanStep = parabola(gains.mean * capacitance);
  fromOldCharge = parabola(window.left);
  // The columns have all but settled, so of what they couple in only the pixel's own is counted.
  fromStep = parabola(gains.column + gains.coupled * panel.ownColumnShare - 1.0);

  record = imageLoad(lineSums, pulse.firstLine);
  column = columnVolts(pulse.firstLine, triad, outs, record);
  for (int i = 0; i < ROWS; ++i) advanceRow(row + i, pulse.lastLine + i, row + i >= firstOwn);
}
