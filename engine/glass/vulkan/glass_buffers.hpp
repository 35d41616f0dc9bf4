// The device memory of one glass, bound as shaders/interface/bindings.glsl declares it.
#pragma once

#include "engine/glass/model/glass_shape.hpp"
#include "engine/glass/vulkan/bindings.hpp"
#include "engine/glass/vulkan/submission.hpp"

namespace panelscope {

class GlassBuffers {
 public:
  GlassBuffers(const gpu::Device& device, const gpu::Layout& layout, const GlassShape& glass);
  GlassBuffers(const GlassBuffers&) = delete;
  GlassBuffers& operator=(const GlassBuffers&) = delete;
  ~GlassBuffers() { device_.drain(); }

  /// The bindings in which `states[present]` is the state and the other is both the earlier and the next.
  [[nodiscard]] const gpu::BindingSet& bindings(std::size_t present) const { return *binding_sets_[present]; }
  /// At least `bytes` long. Growing it waits for the device.
  const gpu::Buffer& image(std::size_t bytes);
  const gpu::Buffer& readback(std::size_t bytes);

  /// In `sums`, after those of the lines.
  [[nodiscard]] std::size_t first_column_sum() const { return shape.carried_end() * shape.halves; }

  GlassShape shape;
  gpu::Buffer constants, latches, lines, pulses, outputs, levels, steps, light;
  std::array<gpu::Buffer, 2> states;
  gpu::Buffer partial_sums, sums;
  std::array<gpu::Submission, 2> submissions;
  /// Whether a state is too large to bind as a storage buffer.
  bool huge_state;

 private:
  [[nodiscard]] std::size_t upload_bytes() const;
  [[nodiscard]] const gpu::Buffer& bound_to(shader::Binding binding, std::size_t present,
                                            const gpu::Buffer& image) const;

  const gpu::Device& device_;
  const gpu::Layout& layout_;
  std::unique_ptr<gpu::Buffer> image_;
  std::optional<gpu::Buffer> readback_;
  std::array<std::unique_ptr<gpu::BindingSet>, 2> binding_sets_;
};

}  // namespace panelscope
