// How much of an image pixel the dots fill, where the black matrix between them shows. Places are in panel pixels.
// C++ includes this inside a class that has kFilter.

// The open length from 0 to x along dots of unit pitch that repeat every `period`.
vec3 open_up_to(vec3 x, float period, float aperture) {
  vec3 whole = floor(x / period);
  return whole * aperture + min(x - whole * period, aperture);
}

struct Across {
  int column;  // Of the pixel that it lies on. This may be one too far.
  vec3 shares;  // Of that pixel's first, second and third dot. A mono pixel has one dot, and the three are equal.
};

// The odd rows of a delta filter are `shifted` by half a dot.
Across open_across(float corner, float pitch, bool shifted) {
  float dots = kFilter == kMono ? 1.0f : 3.0f;
  float aperture = kFilter == kMono ? 0.92f : 0.86f;
  float left = corner * dots - (shifted ? 0.5f : 0.0f);
  float right = left + pitch * dots;
  vec3 first = kFilter == kMono ? vec3(0.0f) : vec3(0.0f, 1.0f, 2.0f);
  Across across;
  across.column = int(max(0.5f * (left + right), 0.0f) / dots);
  across.shares = (open_up_to(right - first, dots, aperture) - open_up_to(left - first, dots, aperture)) / (right - left);
  if (right <= 0.0f) across.shares = vec3(0.0f);
  return across;
}

float open_down(float corner, float pitch) {
  vec3 down = open_up_to(vec3(corner, corner + pitch, 0.0f), 1.0f, 0.92f);
  return (down.y - down.x) / pitch;
}
