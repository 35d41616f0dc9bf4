// The numbers that the shaders and the host agree on. Like all of this folder, it is both GLSL and C++.
//
// A "dot" is a subpixel, and a "triad" is three dots side by side: a pixel of a colour panel.

// An invocation of the first summing pass adds up so many lines of so many dots.
const int kBandLines = 32;
const int kGroupDots = 16;
// An invocation of the regular pass takes so many rows of so many triads, and follows so many column steps.
const int kRegularRows = 16;
const int kRegularTriads = 2;
// Invocations in a workgroup of that pass. A row runs as whole groups, so wide ones waste work at its end.
const int kRegularGroup = 64;
const int kMostRegularSteps = 6;
// Of the last frame's lines, which the first rows of a frame may still feel.
const int kMostCarriedLines = 256;
// Texels of sums for each triad of a passive matrix.
const int kPassiveSums = 6;
// An invocation draws so many rows of a shrunk view.
const int kShrunkRows = 16;
// The eye does not resolve flicker finer than the inversion patterns, so it is taken over blocks of pixels.
const int kFlickerBlockWidth = 2;
const int kFlickerBlockHeight = 4;

// Entries of the table of light, for each colour.
const int kCellStates = 4096;
// The table of the crystal's steps. A charge q lies at |q| / (|q| + kStepKneeV) of the way along it.
const int kStepStates = 128;
const int kStepCharges = 256;
const float kStepKneeV = 2.5f;
// The table of levels has an entry for each sample and polarity, with these four values.
const int kVoltsTable = 0;
const int kPictureTable = 1;
const int kTargetTable = 2;
const int kClippedTable = 3;  // Volts within the output range.
// Its samples, where they have one byte and where they have two.
const int kByteSamples = 256;
const int kVideoSamples = 8192;

// The state lies in square tiles of 2 to this power, so that a walk down the rows reads on through memory.
const int kStateTileBits = 4;
// The largest counts of a dot's state. Charges go as far below 0.
const int kTopCrystal = 65535, kTopCharge = 32767, kTopSlow = 511;
// The largest charge that the state can hold.
const float kChargeRangeV = 16.0f;
// In a pulse, for a row that is never selected.
const int kNoLine = 0xFFFF;

// The values of the specialization constants kFilter, kView and kSampling.
const int kStripe = 0, kDelta = 1, kMono = 2, kBgr = 3;
const int kLightView = 0, kMeanView = 1, kFlickerView = 2, kPolarityView = 3, kVoltageView = 4, kDcView = 5,
          kErrorView = 6, kLatchedView = 7;
const int kWholePixels = 0, kSubpixels = 1, kShrunk = 2;
