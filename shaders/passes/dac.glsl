// Reading the table of levels: from a held sample to the voltage that a column settles at.

float level_of(int table, uint held, uint positive) {
  uint index = kSampleBytes == 1 ? held : min(held, uint(kVideoSamples - 1));
  return imageLoad(levels, int(index << 1 | positive & 1u))[table];
}

vec4 levels_of(int table, uvec4 held, uint positive) {
  return vec4(level_of(table, held.x, positive), level_of(table, held.y, positive >> 1),
              level_of(table, held.z, positive >> 2), level_of(table, held.w, positive >> 3));
}

// A line's record has the time at which it starts to drive, its polarity, Vcom, and the mean of its columns.
vec4 driven_volts(uvec4 held, Outputs outs, vec4 record) {
  vec4 ladder = levels_of(kVoltsTable, held, positive_bits(outs.inverted, record.y));
  return column_volts(ladder, outs.deviation, outs.connected, record.z);
}
