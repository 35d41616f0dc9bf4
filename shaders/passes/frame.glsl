// The push constants of the passes that advance a frame.

layout(push_constant) uniform FrameBlock { FrameConstants pushed_frame; };

void read_frame() {
  read_constants();
  frame = pushed_frame;
}

// Partial sums hold a value for each band and dot, and then one for each line and group.
int group_count() { return panel.line_words * 4 / kSampleBytes / kGroupDots; }
int band_sum_index(int band, int dot) { return band * group_count() * kGroupDots + dot; }
int line_sum_index(int line, int group) { return band_sum_index(frame.band_count, 0) + line * group_count() + group; }

// Among the sums: the mean of a Wandering, which its tilt follows.
int wandering_index(int band, int triad) { return frame.column_sums + 2 * (band * panel.triads + triad); }
