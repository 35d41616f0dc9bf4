#include "engine/glass/vulkan/glass_buffers.hpp"

#include "engine/glass/state_copy.hpp"

namespace panelscope {
namespace {

constexpr std::size_t kTexel = sizeof(glm::vec4);
/// A shader may read a few samples past the last line.
constexpr std::size_t kSpareLatchBytes = 64;

gpu::Buffer on_device(const gpu::Device& device, std::size_t bytes) {
  return {device, bytes, gpu::Memory::device};
}

std::size_t most_bands(const GlassShape& shape) { return shape.lines / shader::kBandLines + 2; }

std::size_t state_bytes(const GlassShape& shape) { return StateCopy::bytes_for(shape.triads, shape.rows); }

/// The flicker view borrows this buffer.
std::size_t partial_sum_count(const GlassShape& shape) {
  const std::size_t flicker_blocks =
      (shape.columns / shader::kFlickerBlockWidth + 1) * (shape.rows / shader::kFlickerBlockHeight + 1);
  return std::max((most_bands(shape) + shape.lines / shader::kGroupDots + 1) * shape.bytes_a_line,
                  flicker_blocks);
}

}  // namespace

GlassBuffers::GlassBuffers(const gpu::Device& device, const gpu::Layout& layout, const GlassShape& glass)
    : shape(glass),
      constants(on_device(device, 256)),
      latches(on_device(device, shape.carried_end() * shape.bytes_a_line + kSpareLatchBytes)),
      lines(on_device(device, (shape.lines + most_bands(shape) + shape.ions) * kTexel)),
      pulses(on_device(device, shape.pulses * kTexel)),
      outputs(on_device(device, shape.triads * kTexel)),
      levels(on_device(device, 2 * shape.levels * kTexel)),
      steps(on_device(device, kTexel * shader::kStepStates * shader::kStepCharges)),
      light(on_device(device, kTexel * 3 * shader::kCellStates)),
      states{on_device(device, state_bytes(shape)), on_device(device, state_bytes(shape))},
      partial_sums(on_device(device, partial_sum_count(shape) * sizeof(float))),
      sums(on_device(device,
                     (first_column_sum() +
                      std::max(2 * most_bands(shape), shape.halves * shader::kPassiveSums) * shape.triads) *
                         kTexel)),
      submissions{{{device, upload_bytes()}, {device, upload_bytes()}}},
      huge_state(states[0].size() > device.info().limits.maxStorageBufferRange),
      device_(device),
      layout_(layout) {
  image(4 * shape.columns * shape.rows);
}

std::size_t GlassBuffers::upload_bytes() const {
  std::size_t sum = 0;
  for (const gpu::Buffer* buffer : {&constants, &latches, &lines, &pulses, &outputs, &levels, &steps, &light})
    sum += buffer->size();
  return sum;
}

const gpu::Buffer& GlassBuffers::bound_to(shader::Binding binding, std::size_t present,
                                          const gpu::Buffer& image) const {
  using shader::Binding;
  switch (binding) {
    case Binding::constants: return constants;
    case Binding::latches:
    case Binding::latch_groups: return latches;
    case Binding::lines: return lines;
    case Binding::pulses: return pulses;
    case Binding::outputs: return outputs;
    case Binding::levels: return levels;
    case Binding::steps: return steps;
    case Binding::cell: return light;
    case Binding::state: return states[present];
    case Binding::earlier_state:
    case Binding::next_state: return states[1 - present];
    // A state that is too large for it leaves this binding unused, and any buffer will do.
    case Binding::next_words: return huge_state ? partial_sums : states[1 - present];
    case Binding::partial_sums:
    case Binding::new_partial_sums: return partial_sums;
    case Binding::sums:
    case Binding::new_sums: return sums;
    case Binding::image: break;
  }
  return image;
}

const gpu::Buffer& GlassBuffers::image(std::size_t bytes) {
  if (image_ && image_->size() >= bytes) return *image_;
  device_.drain();
  auto grown = std::make_unique<gpu::Buffer>(on_device(device_, bytes));
  std::array<std::unique_ptr<gpu::BindingSet>, 2> sets;
  for (std::size_t present = 0; present < sets.size(); ++present) {
    std::vector<const gpu::Buffer*> bound(shader::binding_accesses().size());
    for (std::size_t i = 0; i < bound.size(); ++i)
      bound[i] = &bound_to(static_cast<shader::Binding>(i), present, *grown);
    sets[present] = std::make_unique<gpu::BindingSet>(device_, layout_, bound);
  }
  binding_sets_.swap(sets);
  image_.swap(grown);
  return *image_;
}

const gpu::Buffer& GlassBuffers::readback(std::size_t bytes) {
  if (!readback_ || readback_->size() < bytes) readback_.emplace(device_, bytes, gpu::Memory::readback);
  return *readback_;
}

}  // namespace panelscope
