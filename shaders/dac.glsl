// The DAC and output amplifier: from a held sample to the voltage that a column settles at.

// The tables in `levels`, each for the negative and then the positive polarity.
const int VOLTS_TABLE = 0;
const int PICTURE_TABLE = 2;
const int TARGET_TABLE = 4;

float levelOf(int table, uint held, uint positive) {
  int index = SAMPLE_BYTES == 1 ? int(held) : min(int(held), panel.levelCount - 1);
  return texelFetch(levels, (table + int(positive & 1u)) * panel.levelCount + index).x;
}

vec4 levelsOf(int table, uvec4 held, uint positive) {
  return vec4(levelOf(table, held.x, positive), levelOf(table, held.y, positive >> 1),
              levelOf(table, held.z, positive >> 2), levelOf(table, held.w, positive >> 3));
}

// Against Vcom. A dead output's column is taken to rest at Vcom.
vec4 columnVolts(int line, int triad, Outputs outs, float linePolarity, float vcom) {
  vec4 ladder = levelsOf(VOLTS_TABLE, heldSamples(line, 3 * triad), positiveBits(outs.inverted, linePolarity));
  return (clamp(ladder + outs.deviation, panel.outputMinV, panel.outputMaxV) - vcom) * outs.connected;
}
