// Polarity inversion: which ladder each output reads in a line.

struct Outputs {
  vec4 deviation;
  uint inverted;  // A bit for each of this triad's dots and those after it, up to kGroupDots.
  vec4 connected;
};

Outputs outputs_of(int triad) {
  vec4 raw = texelFetch(outputs, triad);
  uint flags = uint(raw.w);
  return Outputs(vec4(raw.xyz, 0.0), flags >> 4, vec4(uvec4(flags) >> uvec4(0, 1, 2, 3) & 1u));
}

// A bit for each dot: set where it is driven from the positive ladder.
uint positive_bits(uint inverted, float line_polarity) { return line_polarity > 0.0 ? ~inverted : inverted; }
