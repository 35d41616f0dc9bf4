// The bindings and specialization constants of shaders/interface, as the host sets them.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "engine/glass/vulkan/compute.hpp"

namespace panelscope::shader {

// NOLINTBEGIN(bugprone-macro-parentheses): their arguments are names.
#define UNIFORM(index, name, type) BINDING(index, name, uniform, none)
#define READ(index, name, format, type) BINDING(index, name, uniform_texels, format)
#define TABLE(index, name, format, type) BINDING(index, name, storage_texels, format)
#define WRITE(index, name, format, type) BINDING(index, name, storage_texels, format)
#define STORAGE(index, name, type) BINDING(index, name, storage, none)

enum class Binding : std::uint8_t {
#define BINDING(index, name, kind, texel) name = index,
#include "shaders/interface/bindings.glsl"
#undef BINDING
};

/// By Binding.
inline std::vector<gpu::Access> binding_accesses() {
  std::vector<gpu::Access> accesses;
#define BINDING(index, name, kind, texel)                             \
  accesses.resize(std::max<std::size_t>(accesses.size(), index + 1)); \
  accesses[index] = {gpu::Access::Kind::kind, gpu::Access::Texel::texel};
#include "shaders/interface/bindings.glsl"
#undef BINDING
  return accesses;
}

#undef UNIFORM
#undef READ
#undef TABLE
#undef WRITE
#undef STORAGE

struct Specialization {
#define CONSTANT(id, type, name, host_name, usual) type host_name = usual;
#include "shaders/interface/specialization.glsl"
#undef CONSTANT

  /// By id.
  [[nodiscard]] std::vector<std::uint32_t> words() const {
    std::vector<std::uint32_t> all;
#define CONSTANT(id, type, name, host_name, usual)       \
  all.resize(std::max<std::size_t>(all.size(), id + 1)); \
  all[id] = host_name;
#include "shaders/interface/specialization.glsl"
#undef CONSTANT
    return all;
  }
};
// NOLINTEND(bugprone-macro-parentheses)

}  // namespace panelscope::shader
