// Reading a DriveFrame: the samples in the hold latches, and the pulses of a row.

// Four samples from `dot` on. The fourth belongs to the next triad.
uvec4 held_samples(int line, int dot) {
  int offset = dot * kSampleBytes;
  int word = line * panel.line_words + (offset >> 2);
  uint shift = uint(offset & 3) * 8u;
  uint first = texelFetch(latches, word).x;
  uint second = texelFetch(latches, word + 1).x;
  // A shift by 32 is undefined, hence the two steps.
  uint low = first >> shift | second << (31u - shift) << 1;
  if (kSampleBytes == 1) return uvec4(low, low >> 8, low >> 16, low >> 24) & 0xFFu;
  uint high = second >> shift | texelFetch(latches, word + 2).x << (31u - shift) << 1;
  return uvec4(low, low >> 16, high, high >> 16) & 0xFFFFu;
}

// The same for two triads side by side, from an even dot on. Two whole texels are quicker to fetch than
// single words.
uvec4[2] held_samples_of_two(int line, int dot) {
  int offset = dot * kSampleBytes;
  int texel = line * (panel.line_words >> 2) + (offset >> 4);
  uvec4 words = texelFetch(latch_groups, texel);
  uvec4 more = texelFetch(latch_groups, texel + 1);
  bvec4 two_on = bvec4((offset & 8) != 0);
  words = mix(words, uvec4(words.zw, more.xy), two_on);
  words = mix(words, uvec4(words.yzw, mix(more.x, more.z, two_on.x)), bvec4((offset & 4) != 0));
  if (kSampleBytes == 2) {
    return uvec4[](uvec4(words.x, words.x >> 16, words.y, words.y >> 16) & 0xFFFFu, uvec4(words.y >> 16, words.z, words.z >> 16, words.w) & 0xFFFFu);
  }
  uvec2 bytes = mix(words.xy, words.xy >> 16 | words.yz << 16, bvec2((offset & 2) != 0));
  return uvec4[](uvec4(bytes.x, bytes.x >> 8, bytes.x >> 16, bytes.x >> 24) & 0xFFu, uvec4(bytes.x >> 24, bytes.y, bytes.y >> 8, bytes.y >> 16) & 0xFFu);
}

// Where a row's samples start in a line: the lower half of a dual scan has its own.
int half_start(int row) { return kPassive && row >= panel.scanned_rows ? panel.half_dots : 0; }

// Pulse r is the first of row r, and each names the next.
struct Pulse {
  float on;
  float off;
  int first_line;  // kNoLine if the row is never selected.
  int last_line;
  int written_line;  // In a row's first pulse: the line that the row is left with.
  int next;  // 0 for none.
};

Pulse pulse_at(int index) {
  uvec4 raw = texelFetch(pulses, index);
  return Pulse(uintBitsToFloat(raw.x), uintBitsToFloat(raw.y), int(raw.z & 0xFFFFu), int(raw.z >> 16),
               int(raw.w & 0xFFFFu), int(raw.w >> 16));
}
