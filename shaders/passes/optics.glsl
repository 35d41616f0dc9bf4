// Reading the table of light, and the dots of a pixel.

const vec3 kLuminance = vec3(0.2126, 0.7152, 0.0722);

vec3 dot_light(int color, float crystal) {
  float at = light_place(crystal);
  if (!kPrecise) return imageLoad(cell, color * kCellStates + int(at + 0.5)).rgb;
  int below = min(int(at), kCellStates - 2);
  return mix(imageLoad(cell, color * kCellStates + below).rgb, imageLoad(cell, color * kCellStates + below + 1).rgb, at - float(below));
}

int triad_of(ivec2 pixel) { return kFilter == kMono ? pixel.x / 3 : pixel.x; }
int state_index(ivec2 pixel) { return state_index(triad_of(pixel), pixel.y); }

// A triad's three values as a pixel's red, green and blue. The odd rows of a delta filter start
// with blue, and a mono pixel is one dot.
vec3 by_color(vec3 values, ivec2 pixel) {
  if (kFilter == kMono) return vec3(pixel.x % 3 == 0 ? values.x : (pixel.x % 3 == 1 ? values.y : values.z));
  if (kFilter == kBgr) return values.zyx;
  return kFilter == kDelta && (pixel.y & 1) == 1 ? values.yzx : values;
}

// `shares` weighs the red, green and blue dot.
vec3 pixel_light(uvec4 bits, ivec2 pixel, vec3 shares) {
  vec3 crystal = by_color(unpack_state(bits).crystal, pixel);
  if (kFilter == kMono) return shares.x * dot_light(0, crystal.x);
  return shares.r * dot_light(0, crystal.r) + shares.g * dot_light(1, crystal.g) + shares.b * dot_light(2, crystal.b);
}

const ivec2 kFlickerBlock = ivec2(kFlickerBlockWidth, kFlickerBlockHeight);

int flicker_index(ivec2 block) { return block.y * ((panel.columns + kFlickerBlock.x - 1) / kFlickerBlock.x) + block.x; }
