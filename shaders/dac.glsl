// The DAC and output amplifier: from a held sample to the voltage that a column settles at.

// `levels` has a texel for each sample and polarity, with these four values.
const int VOLTS_TABLE = 0;
const int PICTURE_TABLE = 1;
const int TARGET_TABLE = 2;
const int CLIPPED_TABLE = 3;  // Volts within the output range.
const uint LAST_VIDEO_SAMPLE = 8191u;

float levelOf(int table, uint held, uint positive) {
  uint index = SAMPLE_BYTES == 1 ? held : min(held, LAST_VIDEO_SAMPLE);
  return imageLoad(levels, int(index << 1 | positive & 1u))[table];
}

vec4 levelsOf(int table, uvec4 held, uint positive) {
  return vec4(levelOf(table, held.x, positive), levelOf(table, held.y, positive >> 1),
              levelOf(table, held.z, positive >> 2), levelOf(table, held.w, positive >> 3));
}

// Against Vcom. A dead output's column is taken to rest at Vcom. A line's record has the time at which
// it starts to drive, its polarity, Vcom, and the mean of its columns.
vec4 columnVolts(uvec4 held, Outputs outs, vec4 record) {
  vec4 ladder = levelsOf(VOLTS_TABLE, held, positiveBits(outs.inverted, record.y));
  return (clamp(ladder + outs.deviation, panel.outputMinV, panel.outputMaxV) - record.z) * outs.connected;
}
