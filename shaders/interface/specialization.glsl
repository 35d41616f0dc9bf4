// The constants for which a pass is compiled. Whoever includes this defines
//
//   CONSTANT(id, type, name in a shader, name on the host, default)

CONSTANT(0, bool, kPassive, passive, false)
CONSTANT(1, int, kSampleBytes, sample_bytes, 1)
CONSTANT(2, int, kFilter, color_filter, 0)
// Whether to interpolate the table of light. Its nearest entry is well within an 8-bit step.
CONSTANT(3, bool, kPrecise, interpolates, false)
CONSTANT(4, int, kView, view, 0)
CONSTANT(5, int, kSampling, sampling, 0)
// Whether an image has three floats a pixel instead of four bytes, and a map's own values instead of its colours.
CONSTANT(6, bool, kFloats, floats, false)
CONSTANT(7, bool, kMapValues, map_values, false)
// Whether the regular pass draws the light view too.
CONSTANT(8, bool, kDraws, draws, false)
// Whether the state is too large for a storage buffer.
CONSTANT(9, bool, kHugeState, huge_state, false)
// The column steps that the regular pass follows.
CONSTANT(10, int, kSteps, steps, 1)
// Whether the general pass takes in the last frame's last lines.
CONSTANT(11, bool, kCarries, carries, false)
// In the search for rest, the ions stand still and the crystal turns faster.
CONSTANT(12, bool, kHastened, hastened, false)
