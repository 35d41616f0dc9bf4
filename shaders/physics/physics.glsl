// The physics of the glass, stage by stage. These files are both GLSL and C++, and touch no memory: a back end owns
// the loops, reads the tables and keeps the state. C++ includes this file inside a class.
//
// Before it, a back end defines:
//
//   Real      a number for each of several dots. In GLSL they are a triad; in C++, the lanes of a vector.
//   Common    a number that the dots of a triad share. In GLSL it is a float; in C++, a Real.
//   Columns   a number for each of several columns. In GLSL they are a triad's and the next; in C++, a Real.
//   Mask      what `less` gives for two Reals or Commons, and `select(mask, if true, if false)` takes
//   abs, clamp, cube_root, exp, max, min, sqrt, and `whole`, which drops the fraction of a positive number
//   panel, frame, kPassive, kHastened   as in shaders/interface, whose sizes are in scope too
//
// So that both languages can read them, they have no swizzles, `inout` or constructors of structs, and every literal
// ends in f. Units: volts, microseconds, picofarads, megohms. A charge is given as the voltage that it makes on
// `reference_pf`, and a capacitance as a share of that.

#include "crystal.glsl"
#include "electrodes.glsl"
#include "write.glsl"
#include "hold.glsl"
#include "regular_write.glsl"
#include "passive.glsl"
#include "state.glsl"
#include "light.glsl"
#include "maps.glsl"
