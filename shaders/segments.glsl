// The column waveforms of a passive matrix, against the level of the rows that are not selected.

struct Segments {
  vec3 volts;
  float meanVolts;  // Of all columns in this half of the glass.
  float selectV;    // Of a selected row.
};

Segments segmentsIn(int line, int triad, int start, vec3 connected) {
  vec4 record = imageLoad(lineSums, (start == 0 ? 0 : frame.lineCount) + line);
  bvec3 set = notEqual(heldSamples(line, start + 3 * triad).xyz, uvec3(0u));
  return Segments(mix(vec3(record.x), vec3(record.y), set) * connected, record.w, record.z);
}

float lineDuration(int line) { return imageLoad(lines, line).w; }

// Sums over a frame, for each triad and half. u is a column's level, du its step, m the mean step.
const int SUM_U_T = 0;
const int SUM_UU_T = 1;
const int SUM_DU_DU = 2;
const int SUM_U_DU = 3;
const int SUM_U_M = 4;
const int SUM_DU_M = 5;  // Its fourth value is the sum of m squared.
const int SUMS = 6;

int sumIndex(int sum, int triad, int start) { return ((start == 0 ? 0 : SUMS) + sum) * panel.triads + triad; }
