// The quantities that the map views show, for the red, green and blue dot of a pixel.

// On a passive matrix, the mean over the frame.
vec3 signed_volts(uvec4 bits) {
  State s = unpack_state(bits);
  return kPassive ? s.slow : s.charge / capacitance_at(gained_share(s.crystal));
}

// A table's entries for what a pixel was last written with; 0 if this frame did not write it.
vec3 written_with(int table, ivec2 pixel) {
  int line = pulse_at(pixel.y).written_line;
  if (line == kNoLine) return vec3(0.0);
  Outputs outs = outputs_of(triad_of(pixel));
  uvec4 held = held_samples(line, half_start(pixel.y) + 3 * triad_of(pixel));
  vec4 values = levels_of(table, held, positive_bits(outs.inverted, imageLoad(lines, line).y));
  return by_color((values * outs.connected).xyz, pixel);
}

// On a passive matrix: the sign of the select pulse.
vec3 polarity_of(uvec4 bits, ivec2 pixel) {
  if (!kPassive) return by_color(sign(signed_volts(bits)), pixel);
  int line = pulse_at(pixel.y).written_line;
  return vec3(line == kNoLine ? 0.0 : sign(imageLoad(lines, line).z));
}

float lightness(float luminance) {
  return luminance > 216.0 / 24389.0 ? 116.0 * pow(luminance, 1.0 / 3.0) - 16.0 : 24389.0 / 27.0 * luminance;
}

vec3 mean_light(ivec2 pixel, vec3 shares) {
  int index = state_index(pixel);
  return 0.5 * (pixel_light(imageLoad(state, index), pixel, shares) + pixel_light(imageLoad(earlier_state, index), pixel, shares));
}

vec3 map_values(ivec2 pixel) {
  uvec4 bits = imageLoad(state, state_index(pixel));
  if (kView == kFlickerView) return vec3(imageLoad(partial_sums, flicker_index(pixel / kFlickerBlock)).x);
  if (kView == kPolarityView) return polarity_of(bits, pixel);
  if (kView == kVoltageView) return by_color(kPassive ? unpack_state(bits).charge : signed_volts(bits), pixel);
  if (kView == kDcView) return by_color(0.5 * (signed_volts(bits) + signed_volts(imageLoad(earlier_state, state_index(pixel)))), pixel);
  float shown = dot(kLuminance, mean_light(pixel, vec3(1.0)));
  return vec3(lightness(shown) - lightness(dot(kLuminance, written_with(kTargetTable, pixel))));
}
