// Draws any view of the glass at any scale, an invocation for each pixel of the image or, when it is
// shrunk, for a few below each other.
#version 450
#extension GL_EXT_control_flow_attributes : require
#include "bindings.glsl"
#include "latches.glsl"
#include "inversion.glsl"
#include "dac.glsl"
#include "state.glsl"
#include "optics.glsl"
#include "maps.glsl"
#include "encode.glsl"
#include "../interface/black_matrix.glsl"

layout(local_size_x = 128) in;

layout(push_constant) uniform ViewBlock { ViewConstants viewport; };

vec3 map_color(float value) {
  float at = 4.0 * (value - viewport.low) / (viewport.high - viewport.low);
  // The blend is between the colours as they are encoded, like the legend's.
  vec3 color = viewport.colors[0].rgb;
  for (int i = 1; i < 5; ++i) color = mix(color, viewport.colors[i].rgb, clamp(at - float(i - 1), 0.0, 1.0));
  return mix(color / 12.92, pow((color + 0.055) / 1.055, vec3(2.4)), greaterThan(color, vec3(0.04045)));
}

// `shares` says how much of the image pixel each of the three dots fills: all 1 for a whole pixel.
vec3 color_of(ivec2 pixel, vec3 shares) {
  if (kView == kLightView) return pixel_light(texelFetch(state, state_index(pixel)), pixel, shares);
  if (kView == kMeanView) return mean_light(pixel, shares);
  if (kView == kLatchedView) return written_with(kPictureTable, pixel) * shares;
  vec3 values = map_values(pixel);
  if (kMapValues) return values * shares;
  if (kView == kVoltageView) values = abs(values);
  if (kSampling != kSubpixels) return map_color(kView == kPolarityView ? values.g : (values.r + values.g + values.b) / 3.0);
  if (kFilter == kMono) return shares.r * map_color(values.r);
  return shares.r * map_color(values.r) + shares.g * map_color(values.g) + shares.b * map_color(values.b);
}

vec3 subpixel_color(vec2 corner) {
  int row = int(corner.y + 0.5 * viewport.pitch.y);
  bool shifted = kFilter == kDelta && (row & 1) == 1;
  Across across = open_across(corner.x, viewport.pitch.x, shifted);
  ivec2 pixel = min(ivec2(across.column, row), ivec2(panel.columns, panel.rows) - 1);
  return color_of(pixel, open_down(corner.y, viewport.pitch.y) * (kFilter == kMono ? across.shares : by_color(across.shares, ivec2(0, row))));
}

void put_pixel(ivec2 at, vec3 color) {
  int index = (at.y - viewport.first_row) * viewport.size.x + at.x;
  if (kFloats) {
    for (int i = 0; i < 3; ++i) image[3 * index + i] = floatBitsToUint(color[i]);
    return;
  }
  // Latched levels are codes already, not light.
  image[index] = pack_color(kView == kLatchedView ? color : encoded_steps(color), viewport.blue_first);
}

// The mean of a row of the glass from `left` to `right`. Three pixels at a time are enough down to half size.
vec3 mean_across(int row, float left, float right) {
  vec3 sum = vec3(0.0);
  int x = int(left);
  do {
    [[unroll]] for (int i = 0; i < 3; ++i, ++x) {
      float overlap = max(min(float(x + 1), right) - max(float(x), left), 0.0);
      sum += overlap * color_of(min(ivec2(x, row), ivec2(panel.columns, panel.rows) - 1), vec3(1.0));
    }
  } while (float(x) < right);
  return sum / (right - left);
}

// Each pixel is the mean over its footprint. Going down the glass, a row is read once for the two pixels
// that share it.
void draw_shrunk(ivec2 at) {
  vec2 origin = viewport.origin;
  vec2 pitch = viewport.pitch;
  int end = min(at.y + kShrunkRows, viewport.size.y);
  vec2 corner = origin + vec2(at) * pitch;
  int row = int(corner.y);
  vec4 sum = vec4(0.0);
  do {
    vec4 across = vec4(mean_across(row, corner.x, corner.x + pitch.x), 1.0);
    float bottom = origin.y + float(at.y + 1) * pitch.y;
    float above = clamp(bottom - float(row), 0.0, 1.0);
    sum += (above - max(corner.y - float(row), 0.0)) * across;
    bool complete = float(++row) >= bottom;
    if (complete) put_pixel(at, sum.rgb / sum.a);
    sum = complete ? (1.0 - above) * across : sum;
    at.y += int(complete);
  } while (at.y < end);
}

void main() {
  read_constants();
  ivec2 at = ivec2(within(gl_GlobalInvocationID.x, viewport.size.x),
                   viewport.first_row + int(gl_GlobalInvocationID.y) * (kSampling == kShrunk ? kShrunkRows : 1));
  vec2 corner = viewport.origin + vec2(at) * viewport.pitch;
  if (kSampling == kShrunk) {
    draw_shrunk(at);
  } else if (kSampling == kSubpixels) {
    put_pixel(at, subpixel_color(corner));
  } else {
    put_pixel(at, color_of(min(ivec2(corner + 0.5 * viewport.pitch), ivec2(panel.columns, panel.rows) - 1), vec3(1.0)));
  }
}
