// One frame of some rows of a TFT panel, an invocation for each triad, whatever its gates and columns do.
#version 450
#include "bindings.glsl"
#include "frame.glsl"
#include "latches.glsl"
#include "inversion.glsl"
#include "dac.glsl"
#include "state.glsl"
#include "crystal.glsl"
#include "hold.glsl"

layout(local_size_x = 128) in;

// A line below 0 is one of the last frame's.
int slot_of(int line) { return kCarries && line < 0 ? frame.carried_end + line : line; }

vec4 record_of(int line) {
  vec4 record = texelFetch(sums, slot_of(line));
  if (kCarries && line < 0) record.x -= frame.carried_duration;
  return record;
}

// `settled` comes back as the voltages that the columns had reached when the TFT closed.
vec3 write_pixel(vec3 volts, Pulse pulse, int triad, int row, vec3 elastances, out vec4 settled) {
  Outputs outs = outputs_of(triad);
  Window window = window_of(pulse.on, pulse.off, triad, elastances);
  float column_rate = 1.0 / column_tau_at(row);

  vec4 record = record_of(pulse.first_line);
  vec4 column = driven_volts(held_samples(slot_of(pulse.first_line), 3 * triad), outs, record);
  volts = written_volts(volts, column.xyz, window, elastances);
  settled = column;
  for (int line = pulse.first_line + 1; line <= pulse.last_line; ++line) {
    vec4 next_record = record_of(line);
    vec4 step = driven_volts(held_samples(slot_of(line), 3 * triad), outs, next_record) - column;
    StepGains gains = step_gains(next_record.x, window, column_rate, elastances);
    volts += step_volts(gains, step.xyz, step.yzw, next_record.w - record.w);
    settled += step * (1.0 - step_left(next_record.x, window, column_rate));
    record = next_record;
    column += step;
  }
  return volts;
}

// The charge that a row's pulses leave. Those that feel line 0 feel the lines from `oldest_line` on.
vec3 written_charge(vec3 charge, vec3 capacitance, Pulse pulse, int triad, int row, int oldest_line, inout Hold hold) {
  vec3 elastances = elastance_of(capacitance);
  vec3 volts = charge / capacitance;
  vec4 column;
  while (true) {
    if (kCarries && pulse.first_line == 0) pulse.first_line = oldest_line;
    volts = write_pixel(volts, pulse, triad, row, elastances, column);
    hold = with_gate_pulse(hold, pulse.on, pulse.off);
    if (pulse.next == 0) break;
    pulse = pulse_at(pulse.next);
  }
  return held_charge(volts, capacitance, hold, column.xyz, column.yzw);
}

void main() {
  read_frame();
  int triad = within(gl_GlobalInvocationID.x, panel.triads);
  int row = frame.first_row + int(gl_GlobalInvocationID.y);
  State before = unpack_state(texelFetch(state, state_index(triad, row)));
  vec3 capacitance = capacitance_at(gained_share(before.crystal));

  Pulse pulse = pulse_at(row);
  bool written = pulse.first_line != kNoLine;
  Hold hold = hold_from(written ? float(pulse.written_line) : 0.0, triad);
  vec3 charge = before.charge;
  if (written) charge = written_charge(charge, capacitance, pulse, triad, row, -frame.carried_lines, hold);
  if (kCarries) {
    Hold unused = hold;
    vec3 without = written_charge(before.charge, capacitance, pulse, triad, row, 0, unused);
    if (all(unfelt(charge - without, capacitance))) return;
  }
  store_state(state_index(triad, row), pack_state(hold_pixel(before, charge, capacitance, hold)));
}
