// The push constants of the passes that advance a frame.

struct Frame {
  int lineCount;
  int bandCount;
  float duration;
  float nextSign;  // -1 if the next frame is taken to have the opposite polarities.
  float rounding;  // From 0 to 1, spread evenly over frames, so that small changes are not lost.
  int blueFirst;
  ivec2 imageOrigin;  // Of the light view, if the frame's pass draws it.
  uvec2 imageSize;
  int firstRow;      // Of the rows that active.comp takes.
  int stripPulses;   // Where `pulses` has one for each strip of active_regular.comp.
  int carriedLines;  // The last frame's last lines, which count back from -1.
  int carriedEnd;    // The index that follows them in `latches` and `lineSums`.
  float carriedDuration;  // Of the frame that they are from.
  float crystalGain;      // See HASTENED in crystal.glsl.
};

layout(push_constant) uniform FrameBlock { Frame pushedFrame; };

Frame frame;
void readFrame() {
  readConstants();
  frame = pushedFrame;
}

// Partial sums hold a value for each band and dot, and then one for each line and group.
int groupCount() { return panel.lineWords * 4 / SAMPLE_BYTES / GROUP_DOTS; }
int bandSumIndex(int band, int dot) { return band * groupCount() * GROUP_DOTS + dot; }
int lineSumIndex(int line, int group) { return bandSumIndex(frame.bandCount, 0) + line * groupCount() + group; }
