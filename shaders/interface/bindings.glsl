// The buffers that every pass can reach. Whoever includes this defines the four macros:
//
//   UNIFORM(binding, name, type)
//   READ(binding, name, format, type)   a uniform texel buffer
//   WRITE(binding, name, format, type)  a storage texel buffer to write
//   STORAGE(binding, name, type)        a storage buffer to write
//
// The software device reads texel buffers several times faster than storage buffers, and writes storage buffers
// faster. So some buffers are bound twice. Vulkan promises 16 of READ, and 4 each of WRITE and STORAGE.

UNIFORM(0, constants, Constants)
READ(1, latches, r32ui, usamplerBuffer)
READ(2, lines, rgba32f, samplerBuffer)
READ(3, pulses, rgba32ui, usamplerBuffer)
READ(4, outputs, rgba32f, samplerBuffer)
READ(5, levels, rgba32f, samplerBuffer)
READ(6, steps, rgba32f, samplerBuffer)
READ(7, cell, rgba32f, samplerBuffer)
READ(8, state, rgba32ui, usamplerBuffer)
READ(9, earlier_state, rgba32ui, usamplerBuffer)
READ(10, partial_sums, r32f, samplerBuffer)
READ(11, line_sums, rgba32f, samplerBuffer)
READ(12, column_sums, rgba32f, samplerBuffer)
WRITE(13, next_state, rgba32ui, uimageBuffer)
STORAGE(14, new_partial_sums, float)
WRITE(15, new_line_sums, rgba32f, imageBuffer)
STORAGE(16, new_column_sums, vec4)
STORAGE(17, image, uint)
READ(18, latch_groups, rgba32ui, usamplerBuffer)  // The latches, 16 bytes at a time.
STORAGE(19, next_words, uvec4)                  // The next state, unless kHugeState.
