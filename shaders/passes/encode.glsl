// From sRGB steps to the four bytes of a pixel.

uint pack_color(vec3 steps, int blue_first) {
  uvec3 bytes = uvec3(ivec3(steps + 0.5));
  uint both = bytes.g << 8 | 0xFF000000u;
  return blue_first != 0 ? both | bytes.b | bytes.r << 16 : both | bytes.r | bytes.b << 16;
}
