// A TFT pixel while its gate is on. The circuit is linear, so each cause adds its own closed form:
// the voltage that the pixel had, the column's level, each step of the column, the pull of that
// step on Vcom, and the two gate edges through Cgd.

// (exp(-x t) - exp(-p t)) / (p - x), given the two exponentials, and its limit where p = x.
vec3 expGap(vec3 p, vec3 expP, float x, float expX, float t) {
  vec3 gap = p - x;
  bvec3 close = lessThan(abs(gap * t), vec3(0.01));
  return mix((expX - expP) / mix(gap, vec3(1.0), close), 0.5 * t * (expX + expP), close);
}

float columnRateAt(int row) { return 1.0 / (panel.columnTau + panel.columnRc * elmore(row, panel.rows)); }

// The time for which the TFT conducts, at one place along the gate line.
struct Window {
  float open;
  float close;
  float gateTau;
  vec3 rate;  // 1 / (Ron C)
  vec3 left;  // The share of the pixel's old voltage that outlasts it.
};

Window windowOf(Pulse pulse, float triad, vec3 elastances) {
  float gateTau = panel.rowTau + panel.rowRc * elmore(triad, panel.triads);
  float open = pulse.on + gateTau * panel.gateOnTaus;
  float close = max(pulse.off + gateTau * panel.gateOffTaus, open);
  vec3 rate = panel.onConductance * elastances;
  return Window(open, close, gateTau, rate, exp(-rate * (close - open)));
}

// What the gate's edges leave on the pixel. A slow falling edge lets the TFT make up part of the
// kickback, so kickback falls along the gate line.
vec3 kickback(Window window, vec3 elastances) {
  float width = window.close - window.open;
  float tail = window.gateTau * panel.gateOffTaus;
  float gateRate = 1.0 / window.gateTau;
  float swing = panel.gateAboveV + panel.gateBelowV;
  vec3 rise = panel.gateBelowV * window.left + panel.gateAboveV * gateRate * expGap(window.rate, window.left, gateRate, exp(-gateRate * width), width);
  vec3 fall = panel.gateBelowV + swing * gateRate * expGap(window.rate, exp(-window.rate * tail), gateRate, panel.gateBelowV / swing, tail);
  return panel.gateDrainPf * elastances * (rise - fall);
}

// What a step of the columns leaves on the pixel, in volts for each unit of
struct StepGains {
  vec3 column;   // its own column's step,
  vec3 coupled;  // the charge that the step couples in,
  vec3 mean;     // and the step of all columns together, which pulls Vcom.
};

StepGains stepGains(float time, Window window, float columnRate, vec3 elastances) {
  float age = max(window.open - time, 0.0);
  float width = max(window.close - time - age, 0.0);
  vec3 left = exp(-window.rate * width);
  vec3 columnLag = exp(-columnRate * age) * expGap(window.rate, left, columnRate, exp(-columnRate * width), width);
  vec3 vcomLag = exp(-panel.vcomRate * age) * expGap(window.rate, left, panel.vcomRate, exp(-panel.vcomRate * width), width);
  return StepGains(1.0 - left - window.rate * columnLag, panel.referencePf * elastances * columnRate * columnLag,
                   -panel.vcomCoupling * window.rate * vcomLag);
}
