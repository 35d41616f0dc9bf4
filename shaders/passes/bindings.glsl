// What every pass starts with: the interface to the host as GLSL declares it, and the physics on GLSL's vectors.

#include "../interface/sizes.glsl"
#include "../interface/blocks.glsl"

#define CONSTANT(id, type, name, host_name, usual) layout(constant_id = id) const type name = usual;
#include "../interface/specialization.glsl"

#define UNIFORM(index, name, type) layout(std140, binding = index) uniform name##_block { type name; };
#define READ(index, name, format, type) layout(binding = index) uniform type name;
#define TABLE(index, name, format, type) layout(binding = index, format) uniform readonly type name;
#define WRITE(index, name, format, type) layout(binding = index, format) uniform writeonly type name;
#define STORAGE(index, name, type) layout(std430, binding = index) writeonly buffer name##_block { type name[]; };
#include "../interface/bindings.glsl"

// On the software device a uniform costs twenty instructions inside a loop or a branch, and one outside. So each pass
// starts by copying them all to these, and the compiler drops those that it does not use.
Constants panel;
FrameConstants frame;

void read_constants() { panel = constants; }

#define Real vec3
#define Common float
#define Columns vec4
#define Mask bvec3
Mask less(Real a, Real b) { return lessThan(a, b); }
Real select(Mask mask, Real if_true, Real if_false) { return mix(if_false, if_true, mask); }
bool less(float a, float b) { return a < b; }
float select(bool mask, float if_true, float if_false) { return mask ? if_true : if_false; }
float cube_root(float positive) { return pow(positive, 1.0 / 3.0); }
Real whole(Real positive) { return vec3(ivec3(positive)); }
#include "../physics/physics.glsl"

// An invocation beyond the end repeats the last one's work, which is cheaper than a branch.
int within(uint index, int count) { return min(int(index), count - 1); }
