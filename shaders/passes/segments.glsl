// The column waveforms of a passive matrix, against the level of the rows that are not selected.

Segments segments_in(int line, int triad, int start, vec3 connected) {
  vec4 record = texelFetch(sums, (start == 0 ? 0 : frame.line_count) + line);
  bvec3 set = notEqual(held_samples(line, start + 3 * triad).xyz, uvec3(0u));
  return Segments(mix(vec3(record.x), vec3(record.y), set) * connected, record.w, record.z);
}

float line_duration(int line) { return texelFetch(lines, line).w; }

// Where the ColumnSums of each triad and half lie.
const int kSumUT = 0;
const int kSumUuT = 1;
const int kSumDuDu = 2;
const int kSumUDu = 3;
const int kSumUM = 4;
const int kSumDuM = 5;  // Its fourth value is m_m.

int sum_index(int sum, int triad, int start) { return frame.column_sums + ((start == 0 ? 0 : kPassiveSums) + sum) * panel.triads + triad; }
