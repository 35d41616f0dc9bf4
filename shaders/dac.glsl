// The DAC and output amplifier: from a held sample to the voltage that a column settles at.

// The tables in `levels`, each for the negative and then the positive polarity.
const int VOLTS_TABLE = 0;
const int PICTURE_TABLE = 2;
const int TARGET_TABLE = 4;

float levelIn(int levelCount, int table, uint held, uint positive) {
  int index = SAMPLE_BYTES == 1 ? int(held) : min(int(held), levelCount - 1);
  return imageLoad(levels, (table + int(positive & 1u)) * levelCount + index).x;
}

float levelOf(int table, uint held, uint positive) { return levelIn(panel.levelCount, table, held, positive); }

vec4 levelsOf(int table, uvec4 held, uint positive) {
  return vec4(levelOf(table, held.x, positive), levelOf(table, held.y, positive >> 1),
              levelOf(table, held.z, positive >> 2), levelOf(table, held.w, positive >> 3));
}

// Against Vcom. A dead output's column is taken to rest at Vcom. A line's record has the time at which
// it starts to drive, its polarity, Vcom, and the mean of its columns.
vec4 columnVolts(int line, int triad, Outputs outs, vec4 record) {
  vec4 ladder = levelsOf(VOLTS_TABLE, heldSamples(line, 3 * triad), positiveBits(outs.inverted, record.y));
  return (clamp(ladder + outs.deviation, panel.outputMinV, panel.outputMaxV) - record.z) * outs.connected;
}
