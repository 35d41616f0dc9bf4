// The hold time of a TFT pixel, from the sums that active_columns.comp has left.

// For a row that is written in this line.
Hold hold_from(float line, int triad) {
  float band = line / float(kBandLines);
  int index = wandering_index(int(band), triad);
  int next = index + 2 * panel.triads;
  vec4 mean = mix(texelFetch(sums, index), texelFetch(sums, next), fract(band));
  vec4 tilt = mix(texelFetch(sums, index + 1), texelFetch(sums, next + 1), fract(band));
  return hold_of(mean.xyz, mean.yzw, tilt.xyz, tilt.yzw);
}

// `charge` has the columns' mean level in it.
State hold_pixel(State before, vec3 charge, vec3 capacitance, Hold hold) {
  vec3 crystal = step_crystal(before.crystal, felt_charge(before, charge, hold), hold.tilt);
  return after_hold(before, crystal, charge, capacitance, hold);
}
