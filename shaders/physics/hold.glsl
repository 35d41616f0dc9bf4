// A TFT pixel while its gate is off: it holds charge, leaks, and feels its columns and its ions.

// Over some lines: the integral of the columns' departure from their middle, and its first moment in time. Both
// count time in frames.
struct Moments {
  Columns level;
  Columns timed;
};

// Adds lines from time `from` to `to`, over which the columns' voltage has the integral `volt_us`.
Moments with_lines(Moments moments, Columns volt_us, float from, float to) {
  Columns departure = volt_us / frame.duration - panel.mean_column_v * (to - from);
  moments.level += departure;
  moments.timed += departure * 0.5f * (from + to);
  return moments;
}

// What the columns do from one write of a row to the next.
struct Wandering {
  Columns mean;
  Columns tilt;  // The mean of level times x, which runs from -1 at the write to 1 at the next.
};

// For a row that is written at time `elapsed`, after the lines of `earlier`. Those belong to the next frame's share of
// the hold time, which has not come yet. They are taken to repeat this frame's, with the polarity that is due.
Wandering wandering_after(Moments total, Moments earlier, float elapsed, Columns connected) {
  Columns level = total.level + (frame.next_sign - 1.0f) * earlier.level;
  Columns timed = total.timed + (frame.next_sign - 1.0f) * earlier.timed;
  Wandering wandering;
  wandering.mean = connected * (panel.mean_column_v + level);
  wandering.tilt = connected * (2.0f * (timed + frame.next_sign * earlier.level - elapsed * level) - level);
  return wandering;
}

// What that does to a pixel, as charges.
struct Hold {
  Real coupled;  // By the columns' mean level.
  Real leaked;
  Real felt;  // The mean of what they add during the hold time,
  Real tilt;  // and its tilt.
};

// From the Wandering of the pixel's own column and of the next.
Hold hold_of(Real own_mean, Real next_mean, Real own_tilt, Real next_tilt) {
  Hold hold;
  hold.coupled = coupled_charge(own_mean, next_mean);
  hold.leaked = panel.leak_share * own_mean;
  hold.felt = 0.5f * (hold.leaked - panel.leak_share * own_tilt);
  hold.tilt = coupled_charge(own_tilt, next_tilt) + hold.leaked / 6.0f;
  return hold;
}

// While the gate is on, at the very start of the hold time, the crystal feels no kickback.
Hold with_gate_pulse(Hold hold, float on, float off) {
  float charge = (off - on) / frame.duration * panel.gate_drain_pf * (panel.gate_above_v + panel.gate_below_v) / panel.reference_pf;
  hold.felt += charge;
  hold.tilt -= charge;
  return hold;
}

// The charge of a written pixel once its columns have gone from where the TFT left them to their mean level.
Real held_charge(Real volts, Real capacitance, Hold hold, Real own_column, Real next_column) {
  return volts * capacitance + hold.coupled - coupled_charge(own_column, next_column);
}

// The first rows of a frame are run as if the columns had settled before it began, and again with the last frame's last
// lines. Whether those change the charge by too little to matter: half an 8-bit step where the greys are steepest.
Mask unfelt(Real change, Real capacitance) { return less(abs(change), 0.004f * capacitance); }

// The charge under which the crystal turns.
Real felt_charge(State before, Real charge, Hold hold) { return charge + hold.felt - before.slow; }

// The state at the end of the hold time, in which the crystal has turned to `crystal`.
State after_hold(State before, Real crystal, Real charge, Real capacitance, Hold hold) {
  State after;
  after.crystal = crystal;
  after.charge = charge * (panel.kept_at_zero + panel.kept_per_elastance / capacitance) + hold.leaked;
  Real remaining_dc = 0.5f * (before.charge + after.charge);
  after.slow = kHastened ? before.slow : before.slow + panel.ion_share * (panel.ion_strength * remaining_dc - before.slow);
  return after;
}
