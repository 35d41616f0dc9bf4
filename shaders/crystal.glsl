// The liquid crystal's response, from tables that the cell solver baked.

// The state after a frame of holding `charge` or, on a passive matrix, of that rms voltage. `tilt` is
// the mean of the charge's wandering times x, where x runs from -1 at the write to 1 at the next: the
// crystal forgets the start of a frame sooner or later, by its state and voltage. A texel has the
// plane of the change over one cell of the table, and the gain for charge times tilt.
float stepCrystal(float crystal, float charge, float tilt) {
  vec2 at = vec2(crystal * (float(STEP_STATES) - 0.001), abs(charge) / (abs(charge) + STEP_KNEE_V) * float(STEP_CHARGES));
  ivec2 corner = ivec2(at);
  vec4 form = imageLoad(steps, corner.y * STEP_STATES + corner.x);
  return crystal + form.x + dot(form.yz, at - vec2(corner)) + form.w * charge * tilt;
}

vec3 stepCrystal(vec3 crystal, vec3 charge, vec3 tilt) {
  return vec3(stepCrystal(crystal.x, charge.x, tilt.x), stepCrystal(crystal.y, charge.y, tilt.y), stepCrystal(crystal.z, charge.z, tilt.z));
}

// The share of its range that the crystal's capacitance has gained. This defines a TFT pixel's state.
vec3 gainedShare(vec3 crystal) { return crystal * crystal; }

// All the capacitance on a pixel electrode, as a share of referencePf.
vec3 capacitanceAt(vec3 share) { return panel.restingCapacitance + (1.0 - panel.restingCapacitance) * share; }
