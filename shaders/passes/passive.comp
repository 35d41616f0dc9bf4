// One frame of a passive matrix, an invocation for each triad.
#version 450
#include "bindings.glsl"
#include "frame.glsl"
#include "latches.glsl"
#include "inversion.glsl"
#include "segments.glsl"
#include "state.glsl"
#include "crystal.glsl"

layout(local_size_x = 64) in;

vec4 sum_of(int sum, int triad, int start) { return texelFetch(sums, sum_index(sum, triad, start)); }

float ions_at(int index) { return texelFetch(lines, frame.line_count + frame.band_count + 1 + (index >> 2))[index & 3]; }

void main() {
  read_frame();
  int triad = within(gl_GlobalInvocationID.x, panel.triads);
  int row = int(gl_GlobalInvocationID.y);
  int start = half_start(row);
  vec3 connected = outputs_of(triad).connected.xyz;
  // The lower half of a dual scan is driven from the bottom edge.
  Delays delays = delays_at(triad, start == 0 ? row : panel.rows - 1 - row);
  vec4 du_m = sum_of(kSumDuM, triad, start);
  ColumnSums sums = ColumnSums(sum_of(kSumUT, triad, start).xyz, sum_of(kSumUuT, triad, start).xyz, sum_of(kSumDuDu, triad, start).xyz,
                               sum_of(kSumUDu, triad, start).xyz, sum_of(kSumUM, triad, start).xyz, du_m.xyz, du_m.w);
  Exposure exposure = idle_exposure(sums, delays);

  int index = row;
  do {
    Pulse pulse = pulse_at(index);
    index = pulse.next;
    if (pulse.first_line == kNoLine) break;
    Segments last = segments_in(max(pulse.first_line - 1, 0), triad, start, connected);
    float last_w = pulse.first_line == 0 ? last.select_v : 0.0;
    // One line more, for the row's falling edge.
    for (int line = pulse.first_line; line <= min(pulse.last_line + 1, frame.line_count - 1); ++line) {
      Segments now = segments_in(line, triad, start, connected);
      float w = line <= pulse.last_line ? now.select_v : 0.0;
      exposure = with_selection(exposure, last, now, last_w, w, line_duration(line), delays);
      last = now;
      last_w = w;
    }
  } while (index != 0);

  State after;
  vec3 column_ions;
  for (int dot = 0; dot < 3; ++dot) column_ions[dot] = ions_at(column_ions_index(start, dot, triad));
  after.charge = rms_volts(exposure, ions_at(row_ions_index(row)) - column_ions);
  after.slow = mean_volts(exposure);
  after.crystal = step_crystal(unpack_state(texelFetch(state, state_index(triad, row))).crystal, after.charge, vec3(0.0));
  store_state(state_index(triad, row), pack_state(after));
}
