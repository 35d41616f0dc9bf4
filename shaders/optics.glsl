// From crystal states to light, in linear sRGB with nominal white at 1.

// Whether to interpolate the table. Its nearest entry is well within an 8-bit step.
layout(constant_id = 3) const bool PRECISE = false;

const vec3 LUMINANCE = vec3(0.2126, 0.7152, 0.0722);

vec3 dotLight(int color, float crystal) {
  float at = crystal * float(CELL_STATES - 1);
  if (!PRECISE) return imageLoad(cell, color * CELL_STATES + int(at + 0.5)).rgb;
  int below = min(int(at), CELL_STATES - 2);
  return mix(imageLoad(cell, color * CELL_STATES + below).rgb, imageLoad(cell, color * CELL_STATES + below + 1).rgb, at - float(below));
}

int triadOf(ivec2 pixel) { return FILTER == MONO ? pixel.x / 3 : pixel.x; }
int stateIndex(ivec2 pixel) { return stateIndex(triadOf(pixel), pixel.y); }

// A triad's three values as a pixel's red, green and blue. The odd rows of a delta filter start
// with blue, and a mono pixel is one dot.
vec3 byColor(vec3 values, ivec2 pixel) {
  if (FILTER == MONO) return vec3(pixel.x % 3 == 0 ? values.x : (pixel.x % 3 == 1 ? values.y : values.z));
  return FILTER == DELTA && (pixel.y & 1) == 1 ? values.yzx : values;
}

// `shares` weighs the red, green and blue dot.
vec3 pixelLight(uvec4 bits, ivec2 pixel, vec3 shares) {
  vec3 crystal = byColor(unpackState(bits).crystal, pixel);
  if (FILTER == MONO) return shares.x * dotLight(0, crystal.x);
  return shares.r * dotLight(0, crystal.r) + shares.g * dotLight(1, crystal.g) + shares.b * dotLight(2, crystal.b);
}

// The eye does not resolve flicker finer than the inversion patterns, so it is taken over blocks.
const ivec2 FLICKER_BLOCK = ivec2(2, 4);

int flickerIndex(ivec2 block) { return block.y * ((panel.columns + FLICKER_BLOCK.x - 1) / FLICKER_BLOCK.x) + block.x; }
