// Dear ImGui on this window and device. Its source holds what differs between ImGui's versions.
#pragma once

#include "engine/ui/platform/presenter.hpp"
#include "engine/ui/platform/window.hpp"

struct ImGuiContext;
union SDL_Event;

namespace panelscope::ui {

class ImGuiHost {
 public:
  ImGuiHost(const Window& window, const gpu::Device& device, VkRenderPass pass, Density density);
  ImGuiHost(const ImGuiHost&) = delete;
  ImGuiHost& operator=(const ImGuiHost&) = delete;
  ~ImGuiHost();

  [[nodiscard]] Density density() const { return density_; }
  void handle(const SDL_Event& event);
  /// Whether keys now belong to a text field.
  [[nodiscard]] bool typing() const;

  /// Runs `views` as one frame of ImGui.
  void build(Size drawable, const std::function<void()>& views);
  /// Of the frame built last.
  [[nodiscard]] OverlayPrint print(Rect glass) const;
  void draw(VkCommandBuffer commands);

 private:
  void load_font();
  void start_vulkan(VkRenderPass pass);

  const gpu::Device& device_;
  Density density_;
  std::vector<SDL_Event> releases_;
  vk::raii::DescriptorPool pool_{nullptr};
  std::unique_ptr<ImGuiContext, void (*)(ImGuiContext*)> context_;
};

}  // namespace panelscope::ui
