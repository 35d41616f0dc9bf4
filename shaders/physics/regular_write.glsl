// The write of write.glsl for many pixels whose pulses lie alike among the columns' steps. Its gains then differ only by
// the pixel's capacitance. They are worked out for three capacitances, and a parabola in `gained_share` gives the rest.

struct Parabola {
  Common constant;
  Common linear;
  Common square;
};

// From its values at 0, 1/2 and 1.
Parabola parabola_through(Common first, Common middle, Common last) {
  Parabola parabola;
  parabola.constant = first;
  parabola.linear = 4.0f * middle - 3.0f * first - last;
  parabola.square = 2.0f * (last + first) - 4.0f * middle;
  return parabola;
}

Real value_of(Parabola parabola, Real share) { return parabola.constant + (parabola.linear + parabola.square * share) * share; }

Parabola plus_times(Parabola sum, Parabola more, float weight) {
  sum.constant += more.constant * weight;
  sum.linear += more.linear * weight;
  sum.square += more.square * weight;
  return sum;
}

// What a step of the columns adds to the held charge, for each volt of its cause, beyond a write at the columns' last
// level.
struct ChargeGains {
  Real own;
  Real next;
  Real mean;
};

ChargeGains charge_gains(float time, Window window, Common column_rate, Real capacitance) {
  StepGains gains = step_gains(time, window, column_rate, elastance_of(capacitance));
  // What is left of a step when the TFT closes couples into the held charge.
  Real coupled = gains.coupled * capacitance + step_left(time, window, column_rate);
  ChargeGains charges;
  charges.own = (gains.column - 1.0f + window.left) * capacitance + coupled * panel.own_column_share;
  charges.next = coupled * panel.next_column_share;
  charges.mean = gains.mean * capacitance;
  return charges;
}

// The held charge without the steps of the pixel's own two columns. `from_row` is what all pixels of the row get, by
// kickback and through Vcom, and `left` is the Window's.
Real regular_charge(State before, Real own_column, Real next_column, Hold hold, Parabola from_row, Parabola left) {
  Real share = gained_share(before.crystal);
  Real full = own_column * capacitance_at(share);
  return hold.coupled - coupled_charge(own_column, next_column) + value_of(from_row, share) + full +
         value_of(left, share) * (before.charge - full);
}

// What one of those steps adds. The next column's gain is small, so one capacitance serves for it.
Real regular_step_charge(State before, Parabola own_gain, Common next_gain, Real own_step, Real next_step) {
  return value_of(own_gain, gained_share(before.crystal)) * own_step + next_gain * next_step;
}
