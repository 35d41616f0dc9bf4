// The quantities that the map views show.

// On a passive matrix, the mean over the frame.
Real signed_volts(State state) { return kPassive ? state.slow : state.charge / capacitance_at(gained_share(state.crystal)); }

// On a passive matrix, the rms over the frame.
Real crystal_volts(State state) { return kPassive ? state.charge : signed_volts(state); }

Real dc_volts(State now, State before) { return 0.5f * (signed_volts(now) + signed_volts(before)); }

// The contrast flicker between the luminances of two frames.
Common flicker_percent(Common now, Common before) { return 200.0f * abs(now - before) / max(now + before, 1e-6f); }

// CIE L*.
Common lightness(Common luminance) {
  return select(less(Common(216.0f / 24389.0f), luminance), 116.0f * cube_root(luminance) - 16.0f, 24389.0f / 27.0f * luminance);
}
