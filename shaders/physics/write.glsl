// A TFT pixel while its gate is on. The circuit is linear, so each cause adds its own closed form: the voltage that
// the pixel had, the column's level, each step of the column, the pull of that step on Vcom, and the two gate edges
// through Cgd.

// (exp(-x t) - exp(-p t)) / (p - x), given the two exponentials, and its limit where p = x.
Real exp_gap(Real p, Real exp_p, Common x, Common exp_x, Common t) {
  Real gap = p - x;
  Mask near = less(abs(gap * t), Real(0.01f));
  return select(near, 0.5f * t * (exp_x + exp_p), (exp_x - exp_p) / select(near, Real(1.0f), gap));
}

// The time for which the TFT conducts, at one place along the gate line.
struct Window {
  Common open;
  Common close;
  Common gate_tau;
  Real rate;  // 1 / (Ron C)
  Real left;  // The share of the pixel's old voltage that outlasts it.
};

// For a gate pulse from `on` to `off`.
Window window_of(float on, float off, Common triad, Real elastance) {
  Window window;
  window.gate_tau = row_tau_at(triad);
  window.open = on + window.gate_tau * panel.gate_on_taus;
  window.close = max(off + window.gate_tau * panel.gate_off_taus, window.open);
  window.rate = panel.on_conductance * elastance;
  window.left = exp(-window.rate * (window.close - window.open));
  return window;
}

// What the gate's edges leave on the pixel. A slow falling edge lets the TFT make up part of the kickback, so
// kickback falls along the gate line.
Real kickback(Window window, Real elastance) {
  Common width = window.close - window.open;
  Common tail = window.gate_tau * panel.gate_off_taus;
  Common gate_rate = 1.0f / window.gate_tau;
  float swing = panel.gate_above_v + panel.gate_below_v;
  Real rise = panel.gate_below_v * window.left +
              panel.gate_above_v * gate_rate * exp_gap(window.rate, window.left, gate_rate, exp(-gate_rate * width), width);
  Real fall = panel.gate_below_v +
              swing * gate_rate * exp_gap(window.rate, exp(-window.rate * tail), gate_rate, panel.gate_below_v / swing, tail);
  return panel.gate_drain_pf * elastance * (rise - fall);
}

// The pixel's voltage after a pulse in which its column stays at one level.
Real written_volts(Real volts, Real column, Window window, Real elastance) {
  return column + (volts - column) * window.left + kickback(window, elastance);
}

// The charge that a change of a pixel's own column, and of the one to its right, couples into it.
Real coupled_charge(Real own, Real next) { return panel.own_column_share * own + panel.next_column_share * next; }

// What a step of the columns leaves on the pixel, in volts for each unit of its cause.
struct StepGains {
  Real column;  // The step of its own column.
  Real coupled;  // The charge that the step couples in.
  Real mean;  // The step of all columns together, which pulls Vcom.
};

// For a step at `time`. `column_rate` is one over the column's time constant.
StepGains step_gains(float time, Window window, Common column_rate, Real elastance) {
  Common age = max(window.open - time, 0.0f);
  Common width = max(window.close - time - age, 0.0f);
  Real left = exp(-window.rate * width);
  Real column_lag = exp(-column_rate * age) * exp_gap(window.rate, left, column_rate, exp(-column_rate * width), width);
  Real vcom_lag = exp(-panel.vcom_rate * age) * exp_gap(window.rate, left, panel.vcom_rate, exp(-panel.vcom_rate * width), width);
  StepGains gains;
  gains.column = 1.0f - left - window.rate * column_lag;
  gains.coupled = panel.reference_pf * elastance * column_rate * column_lag;
  gains.mean = -panel.vcom_coupling * window.rate * vcom_lag;
  return gains;
}

// What one step of the columns adds to `written_volts`.
Real step_volts(StepGains gains, Real own_step, Real next_step, float mean_step) {
  return gains.column * own_step + gains.coupled * coupled_charge(own_step, next_step) + gains.mean * mean_step;
}

// The share of a step at `time` that a column has yet to make when the TFT closes.
Common step_left(float time, Window window, Common column_rate) { return exp(-column_rate * max(window.close - time, 0.0f)); }
