// The buffers that every pass can reach. Whoever includes this defines the four macros:
//
//   UNIFORM(binding, name, type)
//   READ(binding, name, format, type)   a storage texel buffer to read
//   WRITE(binding, name, format, type)  one to write
//   STORAGE(binding, name, type)        a storage buffer to write
//
// The software device reads texel buffers several times faster than storage buffers, and writes storage buffers
// faster. So some buffers are bound twice.

UNIFORM(0, constants, Constants)
READ(1, latches, r32ui, uimageBuffer)
READ(2, lines, rgba32f, imageBuffer)
READ(3, pulses, rgba32ui, uimageBuffer)
READ(4, outputs, rgba32f, imageBuffer)
READ(5, levels, rgba32f, imageBuffer)
READ(6, steps, rgba32f, imageBuffer)
READ(7, cell, rgba32f, imageBuffer)
READ(8, state, rgba32ui, uimageBuffer)
READ(9, earlier_state, rgba32ui, uimageBuffer)
READ(10, partial_sums, r32f, imageBuffer)
READ(11, line_sums, rgba32f, imageBuffer)
READ(12, column_sums, rgba32f, imageBuffer)
WRITE(13, next_state, rgba32ui, uimageBuffer)
STORAGE(14, new_partial_sums, float)
STORAGE(15, new_line_sums, vec4)
STORAGE(16, new_column_sums, vec4)
STORAGE(17, image, uint)
READ(18, latch_groups, rgba32ui, uimageBuffer)  // The latches, 16 bytes at a time.
STORAGE(19, next_words, uvec4)                  // The next state, unless kHugeState.
