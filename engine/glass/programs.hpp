// The compute shaders. Each variant is compiled when it is first needed.
#pragma once

#include <map>

#include "engine/glass/shader_interface.hpp"

namespace panelscope {

class Programs {
 public:
  explicit Programs(const gpu::Device& device) : device_(device), layout_(device, shader::bindings()) {}

  /// `name` is a literal: that of a file in shaders/, without its extension.
  const gpu::Program& get(std::string_view name, const shader::Specialization& specialization);
  [[nodiscard]] const gpu::Layout& layout() const { return layout_; }

 private:
  using Constants = std::array<std::uint32_t, sizeof(shader::Specialization) / 4>;

  const gpu::Device& device_;
  gpu::Layout layout_;
  std::map<std::pair<std::string_view, Constants>, gpu::Program> programs_;
};

}  // namespace panelscope
