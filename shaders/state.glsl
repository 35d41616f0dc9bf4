// The 16 bytes that a triad keeps from frame to frame.

struct State {
  vec3 crystal;  // 0 at rest to 1; see crystal.glsl.
  vec3 charge;   // On a passive matrix: the rms voltage.
  vec3 slow;     // The charge of the ions. On a passive matrix: the mean voltage.
};

const float CHARGE_RANGE_V = 16.0;
const float SLOW_RANGE_V = PASSIVE ? 4.0 : 0.5;

State unpackState(uvec4 bits) {
  ivec3 slow = ivec3(bits.w << 22, bits.w << 12, bits.w << 2) >> 22;
  return State(vec3(ivec3(bits.xyz & 0xFFFFu)) / 65535.0, vec3(ivec3(bits.xyz) >> 16) * (CHARGE_RANGE_V / 32767.0),
               vec3(slow) * (SLOW_RANGE_V / 511.0));
}

// From `low` to `top`. Above zero, the conversion to an integer rounds down by itself.
ivec3 quantize(vec3 steps, int low, int top, float rounding) { return ivec3(clamp(steps + (rounding - float(low)), 0.0, float(top - low))) + low; }

// What moves by less than one step in a frame is rounded by `rounding`, which varies over frames.
uvec4 packState(State s, float rounding) {
  ivec3 crystal = quantize(s.crystal * 65535.0, 0, 65535, PASSIVE ? rounding : 0.5);
  ivec3 charge = quantize(s.charge * (32767.0 / CHARGE_RANGE_V), -32767, 32767, 0.5);
  ivec3 slow = quantize(s.slow * (511.0 / SLOW_RANGE_V), -511, 511, PASSIVE ? 0.5 : rounding) & 0x3FF;
  uvec4 bits = uvec4(crystal | charge << 16, slow.x | slow.y << 10 | slow.z << 20);
  // This choice is never in doubt, but it keeps the software device from packing lane by lane.
  return panel.rows > 0 ? bits : uvec4(0u);
}
