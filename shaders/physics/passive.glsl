// A pixel of a passive matrix: the rms of row less column voltage over a frame.
//
// After a line starts, with tc and tr the time constants of column and row at this pixel:
//   column   u - du exp(-t/tc)
//   row      w - dw exp(-t/tr) + m h(t),   h = tr / (tr - tc) (exp(-t/tr) - exp(-t/tc))
// w is the select level or 0, and m h is the spike that the columns' mean step couples into the row. The square of the
// difference has a closed integral, given that a line outlasts its edges.

// The levels in a line, against that of the rows that are not selected.
struct Segments {
  Real volts;
  float mean_volts;  // Of all columns in this half of the glass.
  float select_v;  // Of a selected row.
};

// Over a frame, of the products that their names spell. t is a line's duration.
struct ColumnSums {
  Real u_t;
  Real uu_t;
  Real du_du;
  Real u_du;
  Real u_m;
  Real du_m;
  Common m_m;
};

ColumnSums with_line(ColumnSums sums, Segments last, Segments now, float duration) {
  Real u = now.volts;
  Real du = u - last.volts;
  float m = now.mean_volts - last.mean_volts;
  sums.u_t += u * duration;
  sums.uu_t += u * u * duration;
  sums.du_du += du * du;
  sums.u_du += u * du;
  sums.u_m += u * m;
  sums.du_m += du * m;
  sums.m_m += m * m;
  return sums;
}

// The time constants at a pixel, and two integrals that follow from them.
struct Delays {
  Common tc;
  Common tr;
  Common both;  // Of exp(-t/tc) exp(-t/tr).
  Common spike;  // Of h squared.
};

// `row` counts from the column's driver.
Delays delays_at(Common triad, Common row) {
  Delays delays;
  delays.tc = column_tau_at(row);
  delays.tr = row_tau_at(triad);
  delays.both = delays.tc * delays.tr / (delays.tc + delays.tr);
  delays.spike = 0.5f * delays.tr * delays.tr / (delays.tc + delays.tr);
  return delays;
}

// The integrals over a frame of a pixel's voltage and of its square.
struct Exposure {
  Real volts;
  Real squares;
};

// Of a row that is never selected.
Exposure idle_exposure(ColumnSums sums, Delays d) {
  Exposure exposure;
  exposure.volts = -sums.u_t;
  exposure.squares = sums.uu_t + d.tc * (0.5f * sums.du_du - 2.0f * sums.u_du) - 2.0f * d.tr * sums.u_m + d.both * sums.du_m +
                     d.spike * sums.m_m;
  return exposure;
}

// Adds a line in which the row goes from `last_w` to `w`.
Exposure with_selection(Exposure exposure, Segments last, Segments now, float last_w, float w, float duration, Delays d) {
  Real u = now.volts;
  Real du = u - last.volts;
  float m = now.mean_volts - last.mean_volts;
  float dw = w - last_w;
  exposure.squares += w * w * duration + dw * d.tr * (0.5f * dw - 2.0f * w) - 2.0f * w * (u * duration - du * d.tc - m * d.tr) +
                      2.0f * dw * (u * d.tr - du * d.both - m * d.spike);
  exposure.volts += w * duration;
  return exposure;
}

// Of what the crystal feels, where ions cancel the voltage `ions`.
Real rms_volts(Exposure exposure, Real ions) {
  return sqrt(max((exposure.squares - 2.0f * ions * exposure.volts) / frame.duration + ions * ions, 0.0f));
}

// Where the ions of a column lie among those of all electrodes, and those of a row. `start` is the first sample of
// the row's half of the glass.
int column_ions_index(int start, int dot, int triad) { return start + dot * (panel.half_dots / 3) + triad; }
int row_ions_index(int row) { return panel.rows / panel.scanned_rows * panel.half_dots + row; }

Real mean_volts(Exposure exposure) { return exposure.volts / frame.duration; }
