// The sizes and blocks of shaders/interface as C++. Every back end works from them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <glm/vec2.hpp>
#include <glm/vec4.hpp>

namespace panelscope::shader {

using glm::ivec2;
using glm::uvec2;
using glm::vec2;
using glm::vec4;

#include "shaders/interface/blocks.glsl"
#include "shaders/interface/sizes.glsl"

static_assert(offsetof(FrameConstants, image_size) % sizeof(uvec2) == 0 &&
                  offsetof(ViewConstants, size) % sizeof(ivec2) == 0,
              "GLSL aligns a vector to its size");

constexpr int kStateTileSide = 1 << kStateTileBits;

/// As `pulse_at` of shaders/passes/latches.glsl unpacks it.
struct Pulse {
  float on = 0;
  float off = 0;
  std::uint16_t first_line = kNoLine;
  std::uint16_t last_line = kNoLine;
  std::uint16_t written_line = kNoLine;
  std::uint16_t next = 0;
};

}  // namespace panelscope::shader
