// The liquid crystal's response over a frame, from a table that the cell solver baked.

// What a dot keeps from frame to frame.
struct State {
  Real crystal;  // From 0 at rest to 1.
  Real charge;  // On a passive matrix: the rms voltage.
  Real slow;  // The charge of the ions. On a passive matrix: the mean voltage.
};

// The share of its range that the crystal's capacitance has gained. This defines a TFT pixel's state.
Real gained_share(Real crystal) { return crystal * crystal; }

// All the capacitance on a pixel electrode.
Real capacitance_at(Real share) { return panel.resting_capacitance + (1.0f - panel.resting_capacitance) * share; }

// One over that capacitance in picofarads.
Real elastance_of(Real capacitance) { return 1.0f / (panel.reference_pf * capacitance); }

// A place in the table of steps. The whole parts name its cell.
struct StepPlace {
  Real state;
  Real charge;
};

// For a frame of holding `charge` or, on a passive matrix, of that rms voltage.
StepPlace step_place(Real crystal, Real charge) {
  StepPlace place;
  place.state = crystal * (float(kStepStates) - 0.001f);
  place.charge = abs(charge) / (abs(charge) + kStepKneeV) * float(kStepCharges);
  return place;
}

// A cell of that table: the change of the state as a plane over the cell, and the gain for charge times tilt.
struct StepForm {
  Real change;
  Real by_state;
  Real by_charge;
  Real by_tilt;
};

// (exp(x) - 1) / x, to third order and with the right limit for a large negative x.
Real growth(Real x) { return (1.0f - 0.25f * x) / (1.0f - 0.75f * x + 0.25f * x * x); }

// The change over `gain` frames, from that over one and its slope by the state. It is 0 where that is, so the
// crystal rests in the same state. The slope holds only nearby, which limits the stride.
Real hastened(Real change, Real slope, float gain) {
  Real longest = max(abs(change), kPassive ? 1.0f / 48.0f : 1.0f / 12.0f);
  return clamp(change * gain * growth(min(gain * slope, 1.0f)) / growth(min(slope, 1.0f)), -longest, longest);
}

// The state after the frame. `tilt` is the mean of the charge's wandering times x, where x runs from -1 at the write
// to 1 at the next: the crystal forgets the start of a frame sooner or later, by its state and voltage.
Real stepped_crystal(Real crystal, Real charge, Real tilt, StepPlace place, StepForm form) {
  Real within_cell = form.by_state * (place.state - whole(place.state)) + form.by_charge * (place.charge - whole(place.charge));
  Real from_tilt = form.by_tilt * charge * tilt;
  if (kHastened) return crystal + hastened(form.change + within_cell + from_tilt, form.by_state * float(kStepStates), frame.crystal_gain);
  return crystal + form.change + within_cell + from_tilt;
}
