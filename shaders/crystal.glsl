// The liquid crystal's response, from tables that the cell solver baked.

// In the search for rest, the ions stand still and the crystal turns faster by a gain.
layout(constant_id = 12) const bool HASTENED = false;

// (exp(x) - 1) / x, to third order and with the right limit for a large negative x.
float growth(float x) { return (1.0 - 0.25 * x) / (1.0 - 0.75 * x + 0.25 * x * x); }

// The change over `gain` frames, from that over one and its slope by the state. It is 0 where that is, so
// the crystal rests in the same state. The slope holds only nearby, which limits the stride.
float hastened(float change, float slope, float gain) {
  float longest = max(abs(change), PASSIVE ? 1.0 / 48.0 : 1.0 / 12.0);
  return clamp(change * gain * growth(min(gain * slope, 1.0)) / growth(min(slope, 1.0)), -longest, longest);
}

// The state after a frame of holding `charge` or, on a passive matrix, of that rms voltage. `tilt` is
// the mean of the charge's wandering times x, where x runs from -1 at the write to 1 at the next: the
// crystal forgets the start of a frame sooner or later, by its state and voltage. A texel has the
// plane of the change over one cell of the table, and the gain for charge times tilt.
float stepCrystal(float crystal, float charge, float tilt, float gain) {
  vec2 at = vec2(crystal * (float(STEP_STATES) - 0.001), abs(charge) / (abs(charge) + STEP_KNEE_V) * float(STEP_CHARGES));
  ivec2 corner = ivec2(at);
  vec4 form = imageLoad(steps, corner.y * STEP_STATES + corner.x);
  if (HASTENED) return crystal + hastened(form.x + dot(form.yz, at - vec2(corner)) + form.w * charge * tilt, form.y * float(STEP_STATES), gain);
  return crystal + form.x + dot(form.yz, at - vec2(corner)) + form.w * charge * tilt;
}

vec3 stepCrystal(vec3 crystal, vec3 charge, vec3 tilt, float gain) {
  return vec3(stepCrystal(crystal.x, charge.x, tilt.x, gain), stepCrystal(crystal.y, charge.y, tilt.y, gain),
              stepCrystal(crystal.z, charge.z, tilt.z, gain));
}

// The share of its range that the crystal's capacitance has gained. This defines a TFT pixel's state.
vec3 gainedShare(vec3 crystal) { return crystal * crystal; }

// All the capacitance on a pixel electrode, as a share of referencePf.
vec3 capacitanceAt(vec3 share) { return panel.restingCapacitance + (1.0 - panel.restingCapacitance) * share; }
