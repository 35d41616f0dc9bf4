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
