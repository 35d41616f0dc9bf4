// The same frame as active.comp when the scan is regular: each row has one pulse, a line after that
// of the row above and placed alike in its line, and feels the last few steps of the columns. A row
// that departs from this is run as if it did not, and active.comp then writes over it.
//
// An invocation then takes a few rows of two triads. They share their columns' voltages, and the closed
// forms, which are worked out for three capacitances and interpolated between them. It can also draw
// the light view, which saves reading the state again.
#version 450
#extension GL_EXT_control_flow_attributes : require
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
layout(constant_id = 10) const int STEPS = 1;

const int ROWS = 16;
const int MOST_STEPS = 6;

// Steps count back from the newest. A bound that is known early lets the compiler unroll the loop.
#define EACH_STEP(k) [[unroll]] for (int k = 0; k < MOST_STEPS; ++k) if (k < STEPS)

// From values at 0, 1/2 and 1 to the coefficients of the parabola through them.
vec3 parabola(vec3 values) { return vec3(values.x, 4.0 * values.y - 3.0 * values.x - values.z, 2.0 * (values.z + values.x) - 4.0 * values.y); }
vec3 valueOf(vec3 parabola, vec3 at) { return parabola.x + (parabola.y + parabola.z * at) * at; }

// What an invocation's pixels share: the gains of pixel.glsl, as parabolas in gainedShare.
vec3 fromKick, fromOldCharge, fromStep[MOST_STEPS], fromMeanStep[MOST_STEPS];
float fromNextStep[MOST_STEPS];  // Of the column to the right, whose share is small.
// The mean of all columns in the last line, and its steps.
float meanV, meanSteps[MOST_STEPS];

// One of the invocation's two triads, on the way down the glass.
struct Strip {
  int triad;
  bool own;  // False beyond an odd number of triads.
  Outputs outs;
  Hold hold;
  vec4 columns;  // In the last line, with the one after them.
  vec4 steps[MOST_STEPS];
};

// `pulse` is that of its last row.
Strip stripAt(int triad, Pulse pulse) {
  int onGlass = min(triad, panel.triads - 1);
  Strip strip;
  strip.triad = onGlass;
  strip.own = triad == onGlass;
  strip.outs = outputsOf(onGlass);
  strip.hold = holdFrom(float(pulse.writtenLine) - 0.5 * float(ROWS - 1), onGlass);
  addTimeBeforeKick(strip.hold, pulse);
  strip.columns = vec4(0.0);
  EACH_STEP(k) strip.steps[k] = vec4(0.0);
  return strip;
}

void stepTo(inout Strip strip, vec4 columns) {
  [[unroll]] for (int k = MOST_STEPS - 1; k > 0; --k) strip.steps[k] = strip.steps[k - 1];
  strip.steps[0] = columns - strip.columns;
  strip.columns = columns;
}

void takeLine(int line, inout Strip left, inout Strip right) {
  vec4 record = imageLoad(lineSums, line);
  uvec4 held[2] = heldSamplesOfTwo(line, 3 * left.triad);
  stepTo(right, columnVolts(held[1], right.outs, record));
  stepTo(left, vec4(columnVolts(held[0], left.outs, record).xyz, right.columns.x * left.outs.connected.w));
  [[unroll]] for (int k = MOST_STEPS - 1; k > 0; --k) meanSteps[k] = meanSteps[k - 1];
  meanSteps[0] = record.w - meanV;
  meanV = record.w;
}

void findGains(Pulse pulse, float triad, int row) {
  vec3 capacitance = capacitanceAt(vec3(0.0, 0.5, 1.0));
  vec3 elastances = 1.0 / (panel.referencePf * capacitance);
  Window window = windowOf(pulse, triad, elastances);
  float columnRate = columnRateAt(row);
  fromKick = parabola(kickback(window, elastances) * capacitance);
  fromOldCharge = parabola(window.left);
  EACH_STEP(k) {
    float time = imageLoad(lineSums, pulse.lastLine - k).x;
    StepGains gains = stepGains(time, window, columnRate, elastances);
    // What is left of a step when the TFT closes couples into the held charge.
    vec3 coupled = gains.coupled * capacitance + exp(-columnRate * max(window.close - time, 0.0));
    fromStep[k] = parabola((gains.column - 1.0 + window.left) * capacitance + coupled * panel.ownColumnShare);
    fromNextStep[k] = coupled.y * panel.nextColumnShare;
    fromMeanStep[k] = parabola(gains.mean * capacitance);
  }
}

void advancePixel(Strip strip, int row, bool ownRow, vec3 fromRow) {
  int index = stateIndex(strip.triad, row);
  State before = unpackState(imageLoad(state, index));
  vec3 at = gainedShare(before.crystal);
  vec3 capacitance = capacitanceAt(at);
  vec3 full = strip.columns.xyz * capacitance;
  vec3 charge = strip.hold.coupled - coupledCharge(strip.columns) + valueOf(fromRow, at) + full + valueOf(fromOldCharge, at) * (before.charge - full);
  EACH_STEP(k) charge += valueOf(fromStep[k], at) * strip.steps[k].xyz + fromNextStep[k] * strip.steps[k].yzw;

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
  Pulse pulse = pulseAt(frame.stripPulses + int(gl_GlobalInvocationID.y));
  Strip left = stripAt(triad, pulse);
  Strip right = stripAt(triad + 1, pulse);
  findGains(pulse, 0.5 * float(left.triad + right.triad), row + ROWS / 2);

  int line = pulse.lastLine - (ROWS - 1);
  meanV = 0.0;
  EACH_STEP(k) meanSteps[k] = 0.0;
  EACH_STEP(k) takeLine(max(line - STEPS + k, 0), left, right);
  for (int i = 0; i < ROWS; ++i) {
    takeLine(line + i, left, right);
    vec3 fromRow = fromKick;
    EACH_STEP(k) fromRow += fromMeanStep[k] * meanSteps[k];
    advancePixel(left, row + i, row + i >= firstOwn, fromRow);
    advancePixel(right, row + i, row + i >= firstOwn, fromRow);
  }
}
