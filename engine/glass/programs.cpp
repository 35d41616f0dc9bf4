#include "engine/glass/programs.hpp"

#include <algorithm>
#include <bit>

#include "engine/base/embedded.hpp"

namespace panelscope {

std::span<const EmbeddedFile> embedded_shaders();

const gpu::Program& Programs::get(std::string_view name, const shader::Specialization& specialization) {
  const auto constants = std::bit_cast<Constants>(specialization);
  const auto spirv = std::ranges::find(embedded_shaders(), name, &EmbeddedFile::name);
  return programs_.try_emplace({name, constants}, device_, layout_, spirv->bytes, constants).first->second;
}

}  // namespace panelscope
