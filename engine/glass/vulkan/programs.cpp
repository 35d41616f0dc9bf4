#include "engine/glass/vulkan/programs.hpp"

#include <algorithm>

namespace panelscope {

const gpu::Program& Programs::get(std::string_view name, const shader::Specialization& specialization) {
  const std::vector<std::uint32_t> constants = specialization.words();
  const auto spirv = std::ranges::find(embedded_shaders(), name, &EmbeddedFile::name);
  return programs_.try_emplace({name, constants}, device_, layout_, spirv->bytes, constants).first->second;
}

}  // namespace panelscope
