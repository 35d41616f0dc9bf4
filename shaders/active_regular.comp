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

const int ROWS = 4;

// From values at -1, 0 and 1 to the coefficients of the parabola through them.
vec3 parabola(vec3 values) { return vec3(values.y, 0.5 * (values.z - values.x), 0.5 * (values.z + values.x) - values.y); }
vec3 valueOf(vec3 parabola, vec3 at) { return parabola.x + (parabola.y + parabola.z * at) * at; }

// What an invocation's rows share. The parabolas are the gains of pixel.glsl.
int triad;
Outputs outs;
Hold hold;
vec3 fromKick, fromOldCharge, fromStep, fromMeanStep;
// The line that the last row was written with.
vec4 record;
vec4 column;

void advanceRow(int row, int line) {
  vec4 nextRecord = imageLoad(lineSums, line);
  vec4 next = columnVolts(line, triad, outs, nextRecord);
  State before = unpackState(imageLoad(state, row * panel.triads + triad));
  vec3 elastances = elastance(before.crystal);
  vec3 chargePerVolt = 1.0 / (panel.referencePf * elastances);
  vec3 at = (elastances - panel.middleElastance) * panel.perHalfElastanceRange;
  vec3 charge = valueOf(fromKick + fromMeanStep * (nextRecord.w - record.w), at) + valueOf(fromOldCharge, at) * (before.charge - column.xyz * chargePerVolt) +
                (next.xyz + valueOf(fromStep, at) * (next.xyz - column.xyz)) * chargePerVolt + hold.coupled - coupledCharge(next);
  record = nextRecord;
  column = next;

  uvec4 bits = packState(holdPixel(before, charge, elastances, hold), frame.rounding);
  int index = row * panel.triads + triad;
  bool own = row >= int(gl_GlobalInvocationID.y) * ROWS;
  if (own) imageStore(nextState, index, bits);
  if (!DRAWS) return;
  uint color = packColor(encodedSteps(pixelLight(bits, ivec2(triad, row), vec3(1.0))), frame.blueFirst);
  uvec2 place = uvec2(ivec2(triad, row) - frame.imageOrigin);
  uint pixel = place.y * frame.imageSize.x + place.x;
  if (all(bvec3(own, lessThan(place, frame.imageSize)))) image[pixel] = color;
}

void main() {
  triad = within(gl_GlobalInvocationID.x, panel.triads);
  // The last invocation moves up to stay on the glass, and stores only its own rows.
  int row = min(int(gl_GlobalInvocationID.y) * ROWS, panel.rows - ROWS);
  Pulse pulse = pulseAt(row);
  outs = outputsOf(triad);
  hold = holdFrom(float(pulse.writtenLine) + 0.5 * float(ROWS - 1), triad);
  addTimeBeforeKick(hold, pulse);

  vec3 elastances = panel.middleElastance + vec3(-1.0, 0.0, 1.0) / panel.perHalfElastanceRange;
  Window window = windowOf(pulse, triad, elastances);
  StepGains gains = stepGains(imageLoad(lineSums, pulse.lastLine).x, window, columnRateAt(row + ROWS / 2), elastances);
  // The column has all but settled, so what it couples in is left out but for its own share.
  vec3 stepGain = gains.column + gains.coupled * panel.ownColumnShare;
  vec3 chargePerVolt = 1.0 / (panel.referencePf * elastances);
  fromKick = parabola(kickback(window, elastances) * chargePerVolt);
  fromMeanStep = parabola(gains.mean * chargePerVolt);
  fromOldCharge = parabola(window.left);
  fromStep = parabola(stepGain - 1.0);

  record = imageLoad(lineSums, pulse.firstLine);
  column = columnVolts(pulse.firstLine, triad, outs, record);
  // The software device is slow in loops, and its compiler will not unroll one of this size.
  advanceRow(row, pulse.lastLine);
  advanceRow(row + 1, pulse.lastLine + 1);
  advanceRow(row + 2, pulse.lastLine + 2);
  advanceRow(row + 3, pulse.lastLine + 3);
}
