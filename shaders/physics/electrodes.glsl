// From the drivers' outputs to the electrodes: the voltage that a column settles at, and how fast.

// Against Vcom. `ladder` is the DAC's level. A dead output's column is taken to rest at Vcom.
Columns column_volts(Columns ladder, Columns deviation, Columns connected, float vcom) {
  return (clamp(ladder + deviation, panel.output_min_v, panel.output_max_v) - vcom) * connected;
}

// How far along a line its time constant has grown, from 0 at the driver to 1/2 (Elmore delay).
Common elmore(Common index, int count) {
  Common along = (index + 0.5f) / float(count);
  return along - 0.5f * along * along;
}

// `row` counts from the column's driver.
Common column_tau_at(Common row) { return panel.column_tau + panel.column_rc * elmore(row, panel.scanned_rows); }

Common row_tau_at(Common triad) { return panel.row_tau + panel.row_rc * elmore(triad, panel.triads); }
