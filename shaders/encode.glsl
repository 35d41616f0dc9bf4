// From linear light to the four bytes of a pixel.

// sRGB from 0 to 255. Its power is a cubic in the fourth root, within 0.07 of a step.
vec3 encodedSteps(vec3 linear) {
  linear = clamp(linear, 0.0, 1.0);
  vec3 root = sqrt(sqrt(linear));
  vec3 curve = ((-34.260366 * root + 241.734036) * root + 65.886841) * root - 18.406759;
  return mix(255.0 * 12.92 * linear, curve, greaterThan(linear, vec3(0.0031308)));
}

uint packColor(vec3 steps, int blueFirst) {
  uvec3 bytes = uvec3(ivec3(steps + 0.5));
  uint both = bytes.g << 8 | 0xFF000000u;
  return blueFirst != 0 ? both | bytes.b | bytes.r << 16 : both | bytes.r | bytes.b << 16;
}
