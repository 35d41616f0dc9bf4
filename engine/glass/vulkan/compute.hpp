// Compute shaders, the buffers that they are bound to, and the commands that run them.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "engine/glass/vulkan/buffer.hpp"

namespace panelscope::gpu {

/// How a shader declares a binding. A texel buffer may be larger than a storage buffer: some devices bound
/// that at 128 MiB.
struct Access {
  enum class Kind : std::uint8_t { uniform, storage, uniform_texels, storage_texels };
  enum class Texel : std::uint8_t { none, r32ui, r32f, rgba32ui, rgba32f };

  Kind kind = Kind::uniform;
  Texel texel = Texel::none;
};

/// Why a device with these limits cannot make a Layout of them; empty if it can.
std::string layout_shortfall(std::span<const Access> bindings, const VkPhysicalDeviceLimits& limits);

/// The bindings of set 0, in order, with up to 128 bytes of push constants.
class Layout {
 public:
  Layout(const Device& device, std::vector<Access> bindings);
  ~Layout();

  struct Native;
  [[nodiscard]] const Native& native() const { return *native_; }

 private:
  std::unique_ptr<Native> native_;
};

/// A buffer for each binding of a layout. The buffers must outlive it.
class BindingSet {
 public:
  BindingSet(const Device& device, const Layout& layout, std::span<const Buffer* const> buffers);
  ~BindingSet();

  struct Native;
  [[nodiscard]] const Native& native() const { return *native_; }

 private:
  std::unique_ptr<Native> native_;
};

class Program {
 public:
  /// `constants` are the specialization constants, with ids from 0.
  Program(const Device& device, const Layout& layout, std::string_view spirv,
          std::span<const std::uint32_t> constants);
  ~Program();

  struct Native;
  [[nodiscard]] const Native& native() const { return *native_; }

 private:
  std::unique_ptr<Native> native_;
};

/// A command buffer that is recorded and submitted over and over. Each submission comes after all
/// earlier work on the queue, and its writes are visible to the host once `wait` returns.
class Commands {
 public:
  explicit Commands(const Device& device);
  ~Commands();

  /// Waits for this object's last submission and starts a new one.
  void begin();
  void copy(const Buffer& from, std::size_t from_offset, const Buffer& to, std::size_t bytes,
            std::size_t to_offset = 0);
  void clear(const Buffer& buffer);
  void dispatch(const Program& program, const BindingSet& bindings, std::span<const std::byte> push_constants,
                std::uint32_t groups_x, std::uint32_t groups_y);
  /// Makes what came before visible to what comes after.
  void barrier();
  void submit();
  void wait();

  /// The device's time for the last finished submission, if it has timestamps.
  [[nodiscard]] std::optional<double> device_ms() const { return device_ms_; }

 private:
  struct Native;
  const Device& device_;
  std::unique_ptr<Native> native_;
  bool pending_ = false;
  std::optional<double> device_ms_;
};

}  // namespace panelscope::gpu
