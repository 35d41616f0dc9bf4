// The compute shaders. Each variant is compiled when it is first needed.
#pragma once

#include <map>

#include "engine/base/embedded.hpp"
#include "engine/glass/vulkan/bindings.hpp"

namespace panelscope {

/// As SPIR-V.
std::span<const EmbeddedFile> embedded_shaders();

class Programs {
 public:
  explicit Programs(const gpu::Device& device)
      : device_(device), layout_(device, shader::binding_accesses()) {}

  /// `name` is a literal: that of a file in shaders/passes, without its extension.
  const gpu::Program& get(std::string_view name, const shader::Specialization& specialization);
  [[nodiscard]] const gpu::Layout& layout() const { return layout_; }

 private:
  const gpu::Device& device_;
  gpu::Layout layout_;
  std::map<std::pair<std::string_view, std::vector<std::uint32_t>>, gpu::Program> programs_;
};

}  // namespace panelscope
