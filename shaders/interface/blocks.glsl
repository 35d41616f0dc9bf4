// The blocks of constants that the host fills. Units: volts, microseconds, picofarads, megohms.
//
// GLSL aligns a vector to its size and C++ does not, so vectors come first in a block, the widest first.

// Of the panel, and of the length of its frames.
struct Constants {
  int columns;
  int rows;
  int dots;
  int triads;
  int scanned_rows;
  int half_dots;  // Samples for each half of the glass in a line of latches.
  int line_words;
  float dot_share;  // One over dots.

  float output_min_v;
  float output_max_v;
  float mean_column_v;  // About which the columns swing, against Vcom.
  float vcom_coupling;
  float vcom_rate;
  float column_tau;  // At the driver; the line adds column_rc by position.
  float column_rc;
  float row_tau;

  float row_rc;
  float gate_on_taus;  // Time constants from a gate edge to the TFT's switching.
  float gate_off_taus;
  float gate_above_v;  // From the switching level to either rail.
  float gate_below_v;
  float gate_drain_pf;
  float on_conductance;
  float reference_pf;  // A charge is given as the voltage that it makes on this capacitance.

  float own_column_share;
  float next_column_share;
  float leak_share;  // Of a column's mean voltage that leaks in during a frame.
  float kept_at_zero;  // The share of charge that outlasts a frame is this
  float kept_per_elastance;  // plus this over the capacitance, as a share of reference_pf.
  float ion_strength;
  float ion_share;  // Of the way to their resting charge that ions go in a frame.
  float resting_capacitance;  // Over reference_pf.
};

// Of one frame.
struct FrameConstants {
  // The part of the light view that the frame's pass draws, if any.
  ivec2 image_origin;
  uvec2 image_size;
  int blue_first;

  int line_count;
  int band_count;
  float duration;
  float next_sign;  // -1 if the next frame is taken to have the opposite polarities.
  float rounding;  // From 0 to 1, spread evenly over frames, so that small changes are not lost.
  int first_row;  // Of the rows that active.comp takes.
  int strip_pulses;  // Where `pulses` has one for each strip of active_regular.comp.
  int carried_lines;  // The last frame's last lines, which count back from -1.
  int carried_end;  // The index that follows them in `latches` and `sums`.
  int column_sums;  // Where they start in `sums`.
  float carried_duration;  // Of the frame that they are from.
  float crystal_gain;  // How many times as fast the crystal turns, with kHastened.
};

// Of one strip of an image.
struct ViewConstants {
  vec4 colors[5];  // Of a map, in sRGB, evenly from `low` to `high`.
  vec2 origin;  // Of the image, in panel pixels.
  vec2 pitch;  // Panel pixels for each image pixel.
  ivec2 size;  // Of the image, as far down as this strip of it reaches.
  int blue_first;
  float low;
  float high;
  int first_row;  // Of the strip, which is all that `image` holds.
};
