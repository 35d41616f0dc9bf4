// The same frame as active.comp when the scan is regular: each row has one pulse, a line after that
// of the row above and placed alike in its line, with one step of the columns in it.
//
// An invocation then takes a few rows of two triads. They share their columns' voltages, and the closed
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

// What an invocation's pixels share: the gains of pixel.glsl, as parabolas in gainedShare.
vec3 fromKick, fromOldCharge, fromStep, fromMeanStep;

// One of the invocation's two triads, on the way down the glass.
struct Strip {
  int triad;
  bool own;  // False beyond an odd number of triads.
  Outputs outs;
  Hold hold;
  vec3 column;  // As the last row was written.
};

Strip stripAt(int triad, Pulse pulse) {
  int onGlass = min(triad, panel.triads - 1);
  Hold hold = holdFrom(float(pulse.writtenLine) + 0.5 * float(ROWS - 1), onGlass);
  addTimeBeforeKick(hold, pulse);
  return Strip(onGlass, triad == onGlass, outputsOf(onGlass), hold, vec3(0.0));
}

// Each strip's columns, and the one after them.
mat2x4 bothColumns(Strip left, Strip right, int line, vec4 record) {
  uvec4 held[2] = heldSamplesOfTwo(line, 3 * left.triad);
  vec4 second = columnVolts(held[1], right.outs, record);
  return mat2x4(vec4(columnVolts(held[0], left.outs, record).xyz, second.x * left.outs.connected.w), second);
}

void advancePixel(inout Strip strip, int row, bool ownRow, vec4 next, vec3 fromRow) {
  int index = stateIndex(strip.triad, row);
  State before = unpackState(imageLoad(state, index));
  vec3 at = gainedShare(before.crystal);
  vec3 capacitance = capacitanceAt(at);
  vec3 charge = valueOf(fromRow, at) + valueOf(fromOldCharge, at) * (before.charge - strip.column * capacitance) +
                (next.xyz + valueOf(fromStep, at) * (next.xyz - strip.column)) * capacitance + strip.hold.coupled - coupledCharge(next);
  strip.column = next.xyz;

  uvec4 bits = packState(holdPixel(before, charge, capacitance, strip.hold), frame.rounding);
  bool own = all(bvec2(ownRow, strip.own));
  if (own) storeState(index, bits);
  if (!DRAWS) return;
  uint color = packColor(encodedSteps(pixelLight(bits, ivec2(strip.triad, row), vec3(1.0))), frame.blueFirst);
  uvec2 place = uvec2(ivec2(strip.triad, row) - frame.imageOrigin);
  uint pixel = place.y * frame.imageSize.x + place.x;
  if (all(bvec3(own, lessThan(place, frame.imageSize)))) image[pixel] = color;
}

void main() {
  readFrame();
  int triad = 2 * within(gl_GlobalInvocationID.x, (panel.triads + 1) / 2);
  // The last invocation moves up to stay on the glass, and stores only its own rows.
  int firstOwn = int(gl_GlobalInvocationID.y) * ROWS;
  int row = min(firstOwn, panel.rows - ROWS);
  Pulse pulse = pulseAt(row);
  Strip left = stripAt(triad, pulse);
  Strip right = stripAt(triad + 1, pulse);

  vec3 capacitance = capacitanceAt(vec3(0.0, 0.5, 1.0));
  vec3 elastances = 1.0 / (panel.referencePf * capacitance);
  Window window = windowOf(pulse, 0.5 * float(left.triad + right.triad), elastances);
  StepGains gains = stepGains(imageLoad(lineSums, pulse.lastLine).x, window, columnRateAt(row + ROWS / 2), elastances);
  fromKick = parabola(kickback(window, elastances) * capacitance);
  fromMeanStep = parabola(gains.mean * capacitance);
  fromOldCharge = parabola(window.left);
  // The columns have all but settled, so of what they couple in only the pixel's own is counted.
  fromStep = parabola(gains.column + gains.coupled * panel.ownColumnShare - 1.0);

  vec4 record = imageLoad(lineSums, pulse.firstLine);
  mat2x4 columns = bothColumns(left, right, pulse.firstLine, record);
  left.column = columns[0].xyz;
  right.column = columns[1].xyz;
  float meanV = record.w;
  for (int i = 0; i < ROWS; ++i) {
    record = imageLoad(lineSums, pulse.lastLine + i);
    mat2x4 next = bothColumns(left, right, pulse.lastLine + i, record);
    vec3 fromRow = fromKick + fromMeanStep * (record.w - meanV);
    meanV = record.w;
    advancePixel(left, row + i, row + i >= firstOwn, next[0], fromRow);
    advancePixel(right, row + i, row + i >= firstOwn, next[1], fromRow);
  }
}
