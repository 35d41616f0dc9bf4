// The 16 bytes that a triad keeps from frame to frame.

const float kSlowRangeV = kPassive ? 4.0 : 0.5;

State unpack_state(uvec4 bits) {
  ivec3 slow = ivec3(bits.w << 22, bits.w << 12, bits.w << 2) >> 22;
  return State(vec3(ivec3(bits.xyz & 0xFFFFu)) / 65535.0, vec3(ivec3(bits.xyz) >> 16) * (kChargeRangeV / 32767.0),
               vec3(slow) * (kSlowRangeV / 511.0));
}

// From `low` to `top`. Above zero, the conversion to an integer rounds down by itself.
ivec3 quantize(vec3 steps, int low, int top, float rounding) { return ivec3(clamp(steps + (rounding - float(low)), 0.0, float(top - low))) + low; }

// What moves by less than one step in a frame is rounded by `rounding`, which varies over frames.
uvec4 pack_state(State s, float rounding) {
  ivec3 crystal = quantize(s.crystal * 65535.0, 0, 65535, kPassive ? rounding : 0.5);
  ivec3 charge = quantize(s.charge * (32767.0 / kChargeRangeV), -32767, 32767, 0.5);
  ivec3 slow = quantize(s.slow * (511.0 / kSlowRangeV), -511, 511, kPassive ? 0.5 : rounding) & 0x3FF;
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
