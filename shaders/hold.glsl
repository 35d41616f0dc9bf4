// A TFT pixel while its gate is off: it holds charge, leaks, feels its columns, and the crystal turns.

// The charge that a change of a triad's columns, and of the one after them, couples into its pixels.
vec3 coupledCharge(vec4 columns) { return panel.ownColumnShare * columns.xyz + panel.nextColumnShare * columns.yzw; }

// What the columns do to a pixel from one write to the next, as charges.
struct Hold {
  vec3 coupled;  // By their mean level.
  vec3 leaked;
  vec3 felt;  // The mean of what they add during the hold time, and its tilt (see crystal.glsl).
  vec3 tilt;
};

Hold holdFrom(float line, int triad) {
  float band = line / float(BAND_LINES);
  int index = 2 * (int(band) * panel.triads + triad);
  int next = index + 2 * panel.triads;
  vec4 mean = mix(imageLoad(columnSums, index), imageLoad(columnSums, next), fract(band));
  vec4 tilt = mix(imageLoad(columnSums, index + 1), imageLoad(columnSums, next + 1), fract(band));
  vec3 leaked = panel.leakShare * mean.xyz;
  return Hold(coupledCharge(mean), leaked, 0.5 * (leaked - panel.leakShare * tilt.xyz), coupledCharge(tilt) + leaked / 6.0);
}

// While the gate is on, at the very start of the hold time, the crystal feels no kickback.
void addTimeBeforeKick(inout Hold hold, Pulse pulse) {
  float charge = (pulse.off - pulse.on) / frame.duration * panel.gateDrainPf * (panel.gateAboveV + panel.gateBelowV) / panel.referencePf;
  hold.felt += charge;
  hold.tilt -= charge;
}

// `charge` has the columns' mean level in it.
State holdPixel(State before, vec3 charge, vec3 capacitance, Hold hold) {
  State after;
  after.crystal = stepCrystal(before.crystal, charge + hold.felt - before.slow, hold.tilt, frame.crystalGain);
  after.charge = charge * (panel.keptAtZero + panel.keptPerElastance / capacitance) + hold.leaked;
  vec3 remainingDc = 0.5 * (before.charge + after.charge);
  after.slow = HASTENED ? before.slow : before.slow + panel.ionShare * (panel.ionStrength * remainingDc - before.slow);
  return after;
}
