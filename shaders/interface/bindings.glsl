// The buffers that every pass can reach. Whoever includes this defines the five macros:
//
//   UNIFORM(binding, name, type)
//   READ(binding, name, format, type)   a uniform texel buffer
//   TABLE(binding, name, format, type)  a storage texel buffer to read
//   WRITE(binding, name, format, type)  one to write
//   STORAGE(binding, name, type)        a storage buffer to write
//
// The software device reads texel buffers several times faster than storage buffers, those of TABLE the fastest, and
// writes storage buffers faster. So some buffers are bound twice. Vulkan promises 16 of READ, 4 of STORAGE, and 4 of
// TABLE and WRITE together.

UNIFORM(0, constants, Constants)
READ(1, latches, r32ui, usamplerBuffer)
READ(2, lines, rgba32f, samplerBuffer)
READ(3, pulses, rgba32ui, usamplerBuffer)
READ(4, outputs, rgba32f, samplerBuffer)
TABLE(5, levels, rgba32f, imageBuffer)
TABLE(6, steps, rgba32f, imageBuffer)
TABLE(7, cell, rgba32f, imageBuffer)
READ(8, state, rgba32ui, usamplerBuffer)
READ(9, earlier_state, rgba32ui, usamplerBuffer)
READ(10, partial_sums, r32f, samplerBuffer)
READ(11, sums, rgba32f, samplerBuffer)  // Of the lines, and from `frame.column_sums` on those of the columns.
READ(12, latch_groups, rgba32ui, usamplerBuffer)  // The latches, 16 bytes at a time.
WRITE(13, next_state, rgba32ui, uimageBuffer)
STORAGE(14, next_words, uvec4)  // The next state, unless kHugeState.
STORAGE(15, new_partial_sums, float)
STORAGE(16, new_sums, vec4)
STORAGE(17, image, uint)
