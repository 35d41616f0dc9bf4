// The same frame as active.comp when the scan is regular: each row has one pulse, a line after that
// of the row above and placed alike in its line, and feels the last few steps of the columns. A row
// that departs from this is run as if it did not, and active.comp then writes over it.
//
// An invocation then takes a few rows of two triads. They share their columns' voltages, and the gains
// of physics/regular_write.glsl. It can also draw the light view, which saves reading the state again.
#version 450
#extension GL_EXT_control_flow_attributes : require
#include "bindings.glsl"
#include "frame.glsl"
#include "latches.glsl"
#include "inversion.glsl"
#include "dac.glsl"
#include "state.glsl"
#include "crystal.glsl"
#include "hold.glsl"
#include "optics.glsl"
#include "encode.glsl"

layout(local_size_x = kRegularGroup) in;

// Steps count back from the newest. A bound that is known early lets the compiler unroll the loop.
#define EACH_STEP(k) [[unroll]] for (int k = 0; k < kMostRegularSteps; ++k) if (k < kSteps)

// The three lanes of `values` are for the three capacitances.
Parabola parabola(vec3 values) { return parabola_through(values.x, values.y, values.z); }

// What an invocation's pixels share.
Parabola from_kick, from_old_charge, from_step[kMostRegularSteps], from_mean_step[kMostRegularSteps];
float from_next_step[kMostRegularSteps];
// The mean of all columns in the last line, and its steps.
float mean_v, mean_steps[kMostRegularSteps];

// One of the invocation's two triads, on the way down the glass.
struct Strip {
  int triad;
  bool own;  // False beyond an odd number of triads.
  Outputs outs;
  Hold hold;
  vec4 columns;  // In the last line, with the one after them.
  vec4 steps[kMostRegularSteps];
};

// `pulse` is that of its last row.
Strip strip_at(int triad, Pulse pulse) {
  int on_glass = min(triad, panel.triads - 1);
  Strip strip;
  strip.triad = on_glass;
  strip.own = triad == on_glass;
  strip.outs = outputs_of(on_glass);
  strip.hold = hold_from(float(pulse.written_line) - 0.5 * float(kRegularRows - 1), on_glass);
  strip.hold = with_gate_pulse(strip.hold, pulse.on, pulse.off);
  strip.columns = vec4(0.0);
  EACH_STEP(k) strip.steps[k] = vec4(0.0);
  return strip;
}

void step_to(inout Strip strip, vec4 columns) {
  [[unroll]] for (int k = kMostRegularSteps - 1; k > 0; --k) strip.steps[k] = strip.steps[k - 1];
  strip.steps[0] = columns - strip.columns;
  strip.columns = columns;
}

void take_line(int line, inout Strip left, inout Strip right) {
  vec4 record = texelFetch(sums, line);
  uvec4 held[2] = held_samples_of_two(line, 3 * left.triad);
  step_to(right, driven_volts(held[1], right.outs, record));
  step_to(left, vec4(driven_volts(held[0], left.outs, record).xyz, right.columns.x * left.outs.connected.w));
  [[unroll]] for (int k = kMostRegularSteps - 1; k > 0; --k) mean_steps[k] = mean_steps[k - 1];
  mean_steps[0] = record.w - mean_v;
  mean_v = record.w;
}

void find_gains(Pulse pulse, float triad, int row) {
  vec3 capacitance = capacitance_at(vec3(0.0, 0.5, 1.0));
  Window window = window_of(pulse.on, pulse.off, triad, elastance_of(capacitance));
  float column_rate = 1.0 / column_tau_at(row);
  from_kick = parabola(kickback(window, elastance_of(capacitance)) * capacitance);
  from_old_charge = parabola(window.left);
  EACH_STEP(k) {
    ChargeGains gains = charge_gains(texelFetch(sums, pulse.last_line - k).x, window, column_rate, capacitance);
    from_step[k] = parabola(gains.own);
    from_next_step[k] = gains.next.y;
    from_mean_step[k] = parabola(gains.mean);
  }
}

void advance_pixel(Strip strip, int row, bool own_row, Parabola from_row) {
  int index = state_index(strip.triad, row);
  State before = unpack_state(texelFetch(state, index));
  vec3 capacitance = capacitance_at(gained_share(before.crystal));
  vec3 charge = regular_charge(before, strip.columns.xyz, strip.columns.yzw, strip.hold, from_row, from_old_charge);
  EACH_STEP(k) charge += regular_step_charge(before, from_step[k], from_next_step[k], strip.steps[k].xyz, strip.steps[k].yzw);
  uvec4 bits = pack_state(hold_pixel(before, charge, capacitance, strip.hold));
  bool own = all(bvec2(own_row, strip.own));
  if (own) store_state(index, bits);
  if (!kDraws) return;
  uint color = pack_color(encoded_steps(pixel_light(bits, ivec2(strip.triad, row), vec3(1.0))), frame.blue_first);
  uvec2 place = uvec2(ivec2(strip.triad, row) - frame.image_origin);
  uint pixel = place.y * frame.image_size.x + place.x;
  if (all(bvec3(own, lessThan(place, frame.image_size)))) image[pixel] = color;
}

void main() {
  read_frame();
  int triad = kRegularTriads * within(gl_GlobalInvocationID.x, (panel.triads + 1) / kRegularTriads);
  // The last invocation moves up to stay on the glass, and stores only its own rows.
  int first_own = int(gl_GlobalInvocationID.y) * kRegularRows;
  int row = min(first_own, panel.rows - kRegularRows);
  Pulse pulse = pulse_at(frame.strip_pulses + int(gl_GlobalInvocationID.y));
  Strip left = strip_at(triad, pulse);
  Strip right = strip_at(triad + 1, pulse);
  find_gains(pulse, 0.5 * float(left.triad + right.triad), row + kRegularRows / 2);

  int line = pulse.last_line - (kRegularRows - 1);
  mean_v = 0.0;
  EACH_STEP(k) mean_steps[k] = 0.0;
  EACH_STEP(k) take_line(max(line - kSteps + k, 0), left, right);
  for (int i = 0; i < kRegularRows; ++i) {
    take_line(line + i, left, right);
    Parabola from_row = from_kick;
    EACH_STEP(k) from_row = plus_times(from_row, from_mean_step[k], mean_steps[k]);
    advance_pixel(left, row + i, row + i >= first_own, from_row);
    advance_pixel(right, row + i, row + i >= first_own, from_row);
  }
}
