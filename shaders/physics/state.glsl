// A State as the whole numbers that are kept from frame to frame. How they lie in memory is a back end's own affair.

float slow_range_v() { return kPassive ? 4.0f : 0.5f; }

State from_counts(State counts) {
  State state;
  state.crystal = counts.crystal / float(kTopCrystal);
  state.charge = counts.charge * (kChargeRangeV / float(kTopCharge));
  state.slow = counts.slow * (slow_range_v() / float(kTopSlow));
  return state;
}

Real above_lowest(Real counts, int low, int top, float rounding) { return clamp(counts + (rounding - float(low)), 0.0f, float(top - low)); }

// Each is counted from its lowest value, so that the conversion to an integer rounds down. What moves by less than one
// count in a frame is rounded by `frame.rounding`, which varies over frames.
State to_raised_counts(State state) {
  State counts;
  counts.crystal = above_lowest(state.crystal * float(kTopCrystal), 0, kTopCrystal, kPassive ? frame.rounding : 0.5f);
  counts.charge = above_lowest(state.charge * (float(kTopCharge) / kChargeRangeV), -kTopCharge, kTopCharge, 0.5f);
  counts.slow = above_lowest(state.slow * (float(kTopSlow) / slow_range_v()), -kTopSlow, kTopSlow, kPassive ? 0.5f : frame.rounding);
  return counts;
}
