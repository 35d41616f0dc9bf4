// Runs stn_controller for FRAMES frames and dumps the module's pins to stn.vcd.
`timescale 1ns / 1ps

module stn_bench;
  parameter integer BUG = 0;
  parameter integer FRAMES = 4;

  reg clk = 0, reset = 1, vdd = 0;
  wire xck, lp, yd, fr, vlcd, dispoff;
  wire [3:0] d;

  stn_controller #(.BUG(BUG)) controller (.*);

  always #200 clk = !clk;

  initial begin
    $dumpfile("stn.vcd");
    $dumpvars(0, xck, d, lp, yd, fr, vdd, vlcd, dispoff);
    #1000 vdd = 1;
    #1000 reset = 0;
    // The start of one more frame ends the last.
    repeat (FRAMES + 1) @(negedge yd);
    $finish;
  end
endmodule
