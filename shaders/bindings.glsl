// What every pass can reach. engine/glass/shader_interface.hpp is the other side of this file.
//
// Units: volts, microseconds, picofarads, megohms. A "dot" is a subpixel, and a "triad" is three
// dots side by side: a pixel of a colour panel. Tables are storage texel buffers: the software device
// reads them several times faster than storage buffers, and without the call that a sampler costs.

layout(constant_id = 0) const bool PASSIVE = false;
layout(constant_id = 1) const int SAMPLE_BYTES = 1;
layout(constant_id = 2) const int FILTER = 0;
const int STRIPE = 0;
const int DELTA = 1;
const int MONO = 2;

const int BAND_LINES = 32;  // Lines that one invocation of the first summing pass adds up.
const int GROUP_DOTS = 16;  // And dots.
const int CELL_STATES = 4096;
const int STEP_STATES = 128;
const int STEP_CHARGES = 256;
const float STEP_KNEE_V = 2.5;
const uint NO_LINE = 0xFFFFu;

struct Constants {
  int columns;
  int rows;
  int dots;
  int triads;
  int scannedRows;
  int halfDots;  // Samples for each half of the glass in a line of latches.
  int lineWords;
  float dotShare;  // One over dots.

  float outputMinV;
  float outputMaxV;
  float meanColumnV;  // About which the columns swing, against Vcom.
  float vcomCoupling;
  float vcomRate;
  float columnTau;  // At the driver; the line adds columnRc by position.
  float columnRc;
  float rowTau;

  float rowRc;
  float gateOnTaus;  // Time constants from a gate edge to the TFT's switching.
  float gateOffTaus;
  float gateAboveV;  // From the switching level to either rail.
  float gateBelowV;
  float gateDrainPf;
  float onConductance;
  float referencePf;  // A charge is given as the voltage that it makes on this capacitance.

  float ownColumnShare;
  float nextColumnShare;
  float leakShare;  // Of a column's mean voltage that leaks in during a frame.
  float keptAtZero;  // The share of charge that outlasts a frame is this
  float keptPerElastance;  // plus this over the capacitance, as a share of referencePf.
  float ionStrength;
  float ionShare;  // Of the way to their resting charge that ions go in a frame.
  float restingCapacitance;  // Over referencePf.
};

layout(std140, binding = 0) uniform ConstantBlock { Constants constants; };

// On the software device a uniform costs twenty instructions inside a loop or a branch, and one
// outside. So each pass starts by reading them all, and the compiler drops those that it does not use.
Constants panel;
void readConstants() { panel = constants; }

layout(binding = 1, r32ui) uniform readonly uimageBuffer latches;
layout(binding = 2, rgba32f) uniform readonly imageBuffer lines;
layout(binding = 3, rgba32ui) uniform readonly uimageBuffer pulses;
layout(binding = 4, rgba32f) uniform readonly imageBuffer outputs;
layout(binding = 5, rgba32f) uniform readonly imageBuffer levels;
layout(binding = 6, rgba32f) uniform readonly imageBuffer steps;
layout(binding = 7, rgba32f) uniform readonly imageBuffer cell;
layout(binding = 8, rgba32ui) uniform readonly uimageBuffer state;
layout(binding = 9, rgba32ui) uniform readonly uimageBuffer earlierState;
layout(binding = 10, r32f) uniform readonly imageBuffer partialSums;
layout(binding = 11, rgba32f) uniform readonly imageBuffer lineSums;
layout(binding = 12, rgba32f) uniform readonly imageBuffer columnSums;
layout(binding = 13, rgba32ui) uniform writeonly uimageBuffer nextState;
layout(binding = 18, rgba32ui) uniform readonly uimageBuffer latchGroups;  // The latches again.
layout(std430, binding = 19) writeonly buffer NextWords { uvec4 nextWords[]; };  // And nextState.

// A storage buffer is quicker to write, but may not be able to hold the largest glass.
layout(constant_id = 9) const bool HUGE_STATE = false;
void storeState(int index, uvec4 bits) {
  if (HUGE_STATE) {
    imageStore(nextState, index, bits);
  } else {
    nextWords[index] = bits;
  }
}

// An invocation beyond the end repeats the last one's work, which is cheaper than a branch.
int within(uint index, int count) { return min(int(index), count - 1); }

// The state lies in tiles of 16 triads by 16 rows, so that a walk down the rows reads on through memory.
int stateIndex(int triad, int row) {
  int tile = (row >> 4) * ((panel.triads + 15) >> 4) + (triad >> 4);
  return tile << 8 | (row & 15) << 4 | triad & 15;
}

// How far along a line its time constant has grown, from 0 at the driver to 1/2 (Elmore delay).
float elmore(float index, int count) {
  float along = (index + 0.5) / float(count);
  return along - 0.5 * along * along;
}
