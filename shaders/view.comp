// Draws any view of the glass at any scale, an invocation for each pixel of the image or, when it is
// shrunk, for a few below each other.
#version 450
#extension GL_EXT_control_flow_attributes : require
#include "bindings.glsl"
#include "latches.glsl"
#include "inversion.glsl"
#include "dac.glsl"
#include "state.glsl"
#include "crystal.glsl"
#include "optics.glsl"
#include "maps.glsl"
#include "encode.glsl"

layout(local_size_x = 128) in;
layout(std430, binding = 17) writeonly buffer Image { uint image[]; };

layout(constant_id = 5) const int SAMPLING = 0;
const int WHOLE_PIXELS = 0;
const int SUBPIXELS = 1;
const int SHRUNK = 2;  // To a row or more for each pixel.
const int SHRUNK_ROWS = 16;

// Three floats a pixel, with a map's own values in place of its colours; otherwise four bytes.
layout(constant_id = 6) const bool FLOATS = false;
layout(constant_id = 7) const bool MAP_VALUES = false;

layout(push_constant) uniform Viewport {
  vec4 colors[5];  // Of a map, in sRGB, evenly from `low` to `high`.
  vec2 origin;     // Of the image, in panel pixels.
  vec2 pitch;      // Panel pixels for each image pixel.
  ivec2 size;      // Of the image, as far down as this strip of it reaches.
  int blueFirst;
  float low;
  float high;
  int firstRow;  // Of the strip, which is all that `image` holds.
} viewport;

// The share of a dot's width and of its height that the black matrix leaves open.
const vec2 APERTURE = vec2(FILTER == MONO ? 0.92 : 0.86, 0.92);

vec3 mapColor(float value) {
  float at = 4.0 * (value - viewport.low) / (viewport.high - viewport.low);
  // The blend is between the colours as they are encoded, like the legend's.
  vec3 color = viewport.colors[0].rgb;
  for (int i = 1; i < 5; ++i) color = mix(color, viewport.colors[i].rgb, clamp(at - float(i - 1), 0.0, 1.0));
  return mix(color / 12.92, pow((color + 0.055) / 1.055, vec3(2.4)), greaterThan(color, vec3(0.04045)));
}

// `shares` says how much of the image pixel each of the three dots fills: all 1 for a whole pixel.
vec3 colorOf(ivec2 pixel, vec3 shares) {
  if (VIEW == LIGHT) return pixelLight(imageLoad(state, stateIndex(pixel)), pixel, shares);
  if (VIEW == MEAN) return meanLight(pixel, shares);
  if (VIEW == LATCHED) return writtenWith(PICTURE_TABLE, pixel) * shares;
  vec3 values = mapValues(pixel);
  if (MAP_VALUES) return values * shares;
  if (VIEW == VOLTAGE) values = abs(values);
  if (SAMPLING != SUBPIXELS) return mapColor(VIEW == POLARITY ? values.g : (values.r + values.g + values.b) / 3.0);
  if (FILTER == MONO) return shares.r * mapColor(values.r);
  return shares.r * mapColor(values.r) + shares.g * mapColor(values.g) + shares.b * mapColor(values.b);
}

// The open length from 0 to x along dots of unit pitch that repeat every `period`.
vec3 openUpTo(vec3 x, float period, float aperture) {
  vec3 whole = floor(x / period);
  return whole * aperture + min(x - whole * period, aperture);
}

vec3 subpixelColor(vec2 corner) {
  const float DOTS = FILTER == MONO ? 1.0 : 3.0;
  int row = int(corner.y + 0.5 * viewport.pitch.y);
  bool shifted = FILTER == DELTA && (row & 1) == 1;
  float left = corner.x * DOTS - (shifted ? 0.5 : 0.0);
  float right = left + viewport.pitch.x * DOTS;
  vec3 first = FILTER == MONO ? vec3(0.0) : vec3(0.0, 1.0, 2.0);
  vec3 across = (openUpTo(right - first, DOTS, APERTURE.x) - openUpTo(left - first, DOTS, APERTURE.x)) / (right - left);
  vec3 down = openUpTo(vec3(corner.y, corner.y + viewport.pitch.y, 0.0), 1.0, APERTURE.y);
  ivec2 pixel = min(ivec2(max(0.5 * (left + right), 0.0) / DOTS, row), ivec2(panel.columns, panel.rows) - 1);
  float open = right > 0.0 ? (down.y - down.x) / viewport.pitch.y : 0.0;
  return colorOf(pixel, open * (shifted ? across.yzx : across));
}

void putPixel(ivec2 at, vec3 color) {
  int index = (at.y - viewport.firstRow) * viewport.size.x + at.x;
  if (FLOATS) {
    for (int i = 0; i < 3; ++i) image[3 * index + i] = floatBitsToUint(color[i]);
    return;
  }
  // Latched levels are codes already, not light.
  image[index] = packColor(VIEW == LATCHED ? color : encodedSteps(color), viewport.blueFirst);
}

// The mean of a row of the glass from `left` to `right`. Three pixels at a time are enough down to half size.
vec3 meanAcross(int row, float left, float right) {
  vec3 sum = vec3(0.0);
  int x = int(left);
  do {
    [[unroll]] for (int i = 0; i < 3; ++i, ++x) {
      float overlap = max(min(float(x + 1), right) - max(float(x), left), 0.0);
      sum += overlap * colorOf(min(ivec2(x, row), ivec2(panel.columns, panel.rows) - 1), vec3(1.0));
    }
  } while (float(x) < right);
  return sum / (right - left);
}

// Each pixel is the mean over its footprint. Going down the glass, a row is read once for the two pixels
// that share it.
void drawShrunk(ivec2 at) {
  vec2 origin = viewport.origin;
  vec2 pitch = viewport.pitch;
  int end = min(at.y + SHRUNK_ROWS, viewport.size.y);
  vec2 corner = origin + vec2(at) * pitch;
  int row = int(corner.y);
  vec4 sum = vec4(0.0);
  do {
    vec4 across = vec4(meanAcross(row, corner.x, corner.x + pitch.x), 1.0);
    float bottom = origin.y + float(at.y + 1) * pitch.y;
    float above = clamp(bottom - float(row), 0.0, 1.0);
    sum += (above - max(corner.y - float(row), 0.0)) * across;
    bool complete = float(++row) >= bottom;
    if (complete) putPixel(at, sum.rgb / sum.a);
    sum = complete ? (1.0 - above) * across : sum;
    at.y += int(complete);
  } while (at.y < end);
}

void main() {
  readConstants();
  ivec2 at = ivec2(within(gl_GlobalInvocationID.x, viewport.size.x),
                   viewport.firstRow + int(gl_GlobalInvocationID.y) * (SAMPLING == SHRUNK ? SHRUNK_ROWS : 1));
  vec2 corner = viewport.origin + vec2(at) * viewport.pitch;
  if (SAMPLING == SHRUNK) {
    drawShrunk(at);
  } else if (SAMPLING == SUBPIXELS) {
    putPixel(at, subpixelColor(corner));
  } else {
    putPixel(at, colorOf(min(ivec2(corner + 0.5 * viewport.pitch), ivec2(panel.columns, panel.rows) - 1), vec3(1.0)));
  }
}
