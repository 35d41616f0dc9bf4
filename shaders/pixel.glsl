// A TFT pixel while its gate is on. The circuit is linear, so each cause adds its own closed form:
// the voltage that the pixel had, the column's level, each step of the column, the pull of that
// step on Vcom, and the two gate edges through Cgd.

// (exp(-x t) - exp(-p t)) / (p - x), given the two exponentials, and its limit where p = x.
vec3 expGap(vec3 p, vec3 expP, float x, float expX, float t) {
  vec3 gap = p - x;
  bvec3 close = lessThan(abs(gap * t), vec3(0.01));
  return mix((expX - expP) / mix(gap, vec3(1.0), close), 0.5 * t * (expX + expP), close);
}

// The time for which the TFT conducts, at one place along the gate line.
struct Window {
  float open;
  float close;
  vec3 rate;  // 1 / (Ron C)
};

Window windowOf(Pulse pulse, float gateTau, vec3 elastances) {
  float open = pulse.on + gateTau * panel.gateOnTaus;
  return Window(open, max(pulse.off + gateTau * panel.gateOffTaus, open), panel.onConductance * elastances);
}

// The pixel's voltage once the gate has fallen, if the column stays at `column` throughout. A slow
// gate edge lets the TFT make up part of the kickback, so kickback falls along the gate line.
vec3 chargeAndKick(vec3 volts, vec3 column, Window window, float gateTau, vec3 elastances) {
  float width = window.close - window.open;
  float tail = gateTau * panel.gateOffTaus;
  float gateRate = 1.0 / gateTau;
  float swing = panel.gateAboveV + panel.gateBelowV;
  vec3 left = exp(-window.rate * width);
  vec3 rise = panel.gateBelowV * left + panel.gateAboveV * gateRate * expGap(window.rate, left, gateRate, exp(-gateRate * width), width);
  vec3 fall = panel.gateBelowV + swing * gateRate * expGap(window.rate, exp(-window.rate * tail), gateRate, panel.gateBelowV / swing, tail);
  return column + (volts - column) * left + panel.gateDrainPf * elastances * (rise - fall);
}

// What a step of the column at `time` adds to that. `meanStep` is the step of all columns together.
vec3 stepResponse(vec3 step, float meanStep, float time, Window window, float columnRate) {
  float age = max(window.open - time, 0.0);
  float width = max(window.close - time - age, 0.0);
  vec3 left = exp(-window.rate * width);
  float columnLeft = exp(-columnRate * age);
  float vcomLeft = exp(-panel.vcomRate * age);
  vec3 columnLag = columnLeft * expGap(window.rate, left, columnRate, exp(-columnRate * width), width);
  vec3 vcomLag = vcomLeft * expGap(window.rate, left, panel.vcomRate, exp(-panel.vcomRate * width), width);
  return step * (1.0 - left - window.rate * columnLag) - panel.vcomCoupling * meanStep * window.rate * vcomLag;
}
