// The 16 bytes that a triad keeps from frame to frame.

State unpack_state(uvec4 bits) {
  ivec3 slow = ivec3(bits.w << 22, bits.w << 12, bits.w << 2) >> 22;
  return from_counts(State(vec3(ivec3(bits.xyz & 0xFFFFu)), vec3(ivec3(bits.xyz) >> 16), vec3(slow)));
}

uvec4 pack_state(State s) {
  State counts = to_raised_counts(s);
  ivec3 crystal = ivec3(counts.crystal);
  ivec3 charge = ivec3(counts.charge) - kTopCharge;
  ivec3 slow = ivec3(counts.slow) - kTopSlow & 0x3FF;
  uvec4 bits = uvec4(crystal | charge << 16, slow.x | slow.y << 10 | slow.z << 20);
  // `rows` is always positive, which the compiler cannot know. The choice keeps the software device from packing the
  // four words lane by lane, which is slow.
  return panel.rows > 0 ? bits : uvec4(0u);
}

int state_index(int triad, int row) {
  const int kLast = (1 << kStateTileBits) - 1;
  int tile = (row >> kStateTileBits) * ((panel.triads + kLast) >> kStateTileBits) + (triad >> kStateTileBits);
  return tile << 2 * kStateTileBits | (row & kLast) << kStateTileBits | triad & kLast;
}

void store_state(int index, uvec4 bits) {
  if (kHugeState) {
    imageStore(next_state, index, bits);
  } else {
    next_words[index] = bits;
  }
}
