// A controller for a 320x240 mono STN module with a 4-bit bus. It draws a chequered disc in a frame.
// With a clock of 2.5 MHz it runs at 59 frames a second.
//
// BUG switches in a mistake:
//   1  a line ends one clock early
//   2  FR starts again with every frame
//   3  data changes on the edge that takes it
`timescale 1ns / 1ps

module stn_controller #(
    parameter integer BUG = 0
) (
    input  wire       clk,
    input  wire       reset,
    output reg        xck = 0,     // the falling edge takes d
    output reg  [3:0] d = 0,       // the highest bit is leftmost; a set bit is dark
    output reg        lp = 0,      // the falling edge latches a line and moves on one row
    output reg        yd = 0,      // high at that edge for the first row
    output reg        fr = 0,      // the polarity of the drive
    output reg        vlcd = 0,    // switches the drive supply on
    output reg        dispoff = 0  // low blanks the glass
);
  localparam integer COLUMNS = 320, ROWS = 240;
  localparam integer WORDS = COLUMNS / 4 - (BUG == 1 ? 1 : 0);
  localparam integer SLOTS = 88;  // of two clocks each, in a line
  localparam integer LATCH_SLOT = 83;
  // 240 lines hold an odd number of these bands, so every row changes its polarity in every frame.
  localparam integer FR_LINES = 16;
  // The scan starts some lines before the first frame, to leave time for the power sequence.
  localparam integer FIRST_ROW = ROWS - FR_LINES;

  integer slot = 0, row = FIRST_ROW, band_line = 0;
  reg second_half = 0;

  function automatic dark(input integer x, input integer y);
    dark = x < 2 || x >= COLUMNS - 2 || y < 2 || y >= ROWS - 2 ||
        ((x - 160) * (x - 160) + (y - 120) * (y - 120) < 100 * 100 && x[4] != y[4]);
  endfunction

  function automatic [3:0] word(input integer index, input integer y);
    word = {dark(4 * index, y), dark(4 * index + 1, y), dark(4 * index + 2, y), dark(4 * index + 3, y)};
  endfunction

  always @(posedge clk)
    if (reset) begin
      {xck, d, lp, yd, fr, vlcd, dispoff, second_half} <= 0;
      slot <= 0;
      row <= FIRST_ROW;
      band_line <= 0;
    end else if (!second_half) begin
      second_half <= 1;
      xck <= slot < WORDS;
      // Data changes as XCK rises, half a period away from the edge that takes it.
      if (slot < WORDS) d <= word(slot, row);
      lp <= slot == LATCH_SLOT;
      yd <= row == 0;
      if (slot == LATCH_SLOT + 1) begin
        band_line <= (band_line + 1) % FR_LINES;
        if (band_line == 0) fr <= BUG == 2 && row == 0 ? 1'b0 : !fr;
      end
    end else begin
      second_half <= 0;
      xck <= 0;
      if (BUG == 3 && slot + 1 < WORDS) d <= word(slot + 1, row);
      slot <= (slot + 1) % SLOTS;
      if (slot == SLOTS - 1) row <= (row + 1) % ROWS;
      // The drive supply comes up while DISPOFF is low, and has time to settle before DISPOFF rises.
      if (row == FIRST_ROW + 2) vlcd <= 1;
      if (row == ROWS - 2) dispoff <= 1;
    end
endmodule
