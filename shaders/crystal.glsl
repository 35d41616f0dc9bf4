// The liquid crystal's response, from tables that the cell solver baked.

// The state after a frame of holding `charge` or, on a passive matrix, of that rms voltage. A texel
// has the bilinear form of the change over one cell of the table.
float stepCrystal(float crystal, float charge) {
  vec2 at = vec2(sqrt(crystal) * float(STEP_STATES), abs(charge) / (abs(charge) + STEP_KNEE_V) * float(STEP_CHARGES));
  ivec2 corner = min(ivec2(at), ivec2(STEP_STATES - 1, STEP_CHARGES - 1));
  vec2 part = at - vec2(corner);
  vec4 form = texelFetch(steps, corner.y * STEP_STATES + corner.x);
  return crystal + form.x + form.y * part.x + (form.z + form.w * part.x) * part.y;
}

vec3 stepCrystal(vec3 crystal, vec3 charge) {
  return vec3(stepCrystal(crystal.x, charge.x), stepCrystal(crystal.y, charge.y), stepCrystal(crystal.z, charge.z));
}

// One over all the capacitance on a pixel electrode, per picofarad.
float elastance(float crystal) { return texelFetch(levels, 6 * panel.levelCount + int(crystal * float(CELL_STATES - 1) + 0.5)).x; }

vec3 elastance(vec3 crystal) { return vec3(elastance(crystal.x), elastance(crystal.y), elastance(crystal.z)); }
