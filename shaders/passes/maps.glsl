// Reading what the map views show, for the red, green and blue dot of a pixel.

// A table's entries for what a pixel was last written with; 0 if this frame did not write it.
vec3 written_with(int table, ivec2 pixel) {
  int line = pulse_at(pixel.y).written_line;
  if (line == kNoLine) return vec3(0.0);
  Outputs outs = outputs_of(triad_of(pixel));
  uvec4 held = held_samples(line, half_start(pixel.y) + 3 * triad_of(pixel));
  vec4 values = levels_of(table, held, positive_bits(outs.inverted, texelFetch(lines, line).y));
  return by_color((values * outs.connected).xyz, pixel);
}

// On a passive matrix: the sign of the select pulse.
vec3 polarity_of(uvec4 bits, ivec2 pixel) {
  if (!kPassive) return by_color(sign(signed_volts(unpack_state(bits))), pixel);
  int line = pulse_at(pixel.y).written_line;
  return vec3(line == kNoLine ? 0.0 : sign(texelFetch(lines, line).z));
}

vec3 mean_light(ivec2 pixel, vec3 shares) {
  int index = state_index(pixel);
  return 0.5 * (pixel_light(texelFetch(state, index), pixel, shares) + pixel_light(texelFetch(earlier_state, index), pixel, shares));
}

vec3 map_values(ivec2 pixel) {
  uvec4 bits = texelFetch(state, state_index(pixel));
  if (kView == kFlickerView) return vec3(texelFetch(partial_sums, flicker_index(pixel / kFlickerBlock)).x);
  if (kView == kPolarityView) return polarity_of(bits, pixel);
  if (kView == kVoltageView) return by_color(crystal_volts(unpack_state(bits)), pixel);
  if (kView == kDcView) return by_color(dc_volts(unpack_state(bits), unpack_state(texelFetch(earlier_state, state_index(pixel)))), pixel);
  float shown = dot(kLuminance, mean_light(pixel, vec3(1.0)));
  return vec3(lightness(shown) - lightness(dot(kLuminance, written_with(kTargetTable, pixel))));
}
