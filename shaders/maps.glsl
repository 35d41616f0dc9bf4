// The quantities that the map views show, for the red, green and blue dot of a pixel.

layout(constant_id = 4) const int VIEW = 0;
const int LIGHT = 0;
const int MEAN = 1;
const int FLICKER = 2;
const int POLARITY = 3;
const int VOLTAGE = 4;
const int DC = 5;
const int ERROR = 6;
const int LATCHED = 7;

// On a passive matrix, the mean over the frame.
vec3 signedVolts(uvec4 bits) {
  State s = unpackState(bits);
  return PASSIVE ? s.slow : s.charge / capacitanceAt(gainedShare(s.crystal));
}

// A table's entries for what a pixel was last written with; 0 if this frame did not write it.
vec3 writtenWith(int table, ivec2 pixel) {
  int line = pulseAt(pixel.y).writtenLine;
  if (line == NO_LINE) return vec3(0.0);
  Outputs outs = outputsOf(triadOf(pixel));
  uvec4 held = heldSamples(line, halfStart(pixel.y) + 3 * triadOf(pixel));
  vec4 values = levelsOf(table, held, positiveBits(outs.inverted, imageLoad(lines, line).y));
  return byColor((values * outs.connected).xyz, pixel);
}

// On a passive matrix: the sign of the select pulse.
vec3 polarityOf(uvec4 bits, ivec2 pixel) {
  if (!PASSIVE) return byColor(sign(signedVolts(bits)), pixel);
  int line = pulseAt(pixel.y).writtenLine;
  return vec3(line == NO_LINE ? 0.0 : sign(imageLoad(lines, line).z));
}

float lightness(float luminance) {
  return luminance > 216.0 / 24389.0 ? 116.0 * pow(luminance, 1.0 / 3.0) - 16.0 : 24389.0 / 27.0 * luminance;
}

vec3 meanLight(ivec2 pixel, vec3 shares) {
  int index = stateIndex(pixel);
  return 0.5 * (pixelLight(imageLoad(state, index), pixel, shares) + pixelLight(imageLoad(earlierState, index), pixel, shares));
}

vec3 mapValues(ivec2 pixel) {
  uvec4 bits = imageLoad(state, stateIndex(pixel));
  if (VIEW == FLICKER) return vec3(imageLoad(partialSums, flickerIndex(pixel / FLICKER_BLOCK)).x);
  if (VIEW == POLARITY) return polarityOf(bits, pixel);
  if (VIEW == VOLTAGE) return byColor(PASSIVE ? unpackState(bits).charge : signedVolts(bits), pixel);
  if (VIEW == DC) return byColor(0.5 * (signedVolts(bits) + signedVolts(imageLoad(earlierState, stateIndex(pixel)))), pixel);
  float shown = dot(LUMINANCE, meanLight(pixel, vec3(1.0)));
  return vec3(lightness(shown) - lightness(dot(LUMINANCE, writtenWith(TARGET_TABLE, pixel))));
}
