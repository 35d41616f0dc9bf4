#include "engine/ui/platform/imgui_host.hpp"

#include <SDL_events.h>
#include <backends/imgui_impl_vulkan.h>
#include <imgui.h>
#if IMGUI_VERSION_NUM >= 18930
#include <backends/imgui_impl_sdl2.h>
#else
#include <backends/imgui_impl_sdl.h>
#endif

#include <cmath>

#include "engine/base/embedded.hpp"
#include "engine/ui/widgets/theme.hpp"

namespace panelscope {
std::span<const EmbeddedFile> embedded_fonts();
}

namespace panelscope::ui {
namespace {

constexpr float kFontPixels = 15;

void throw_if_failed(VkResult result) {
  if (result < 0) throw vk::SystemError(vk::make_error_code(static_cast<vk::Result>(result)), "the overlay");
}

std::span<ImDrawList* const> lists_of(const ImDrawData& data) {
#if IMGUI_VERSION_NUM >= 18980
  return {data.CmdLists.begin(), data.CmdLists.end()};
#else
  return {data.CmdLists, data.CmdLists + data.CmdListsCount};
#endif
}

template <class Item>
std::size_t hash_of(const ImVector<Item>& items) {
  return std::hash<std::string_view>()(
      {reinterpret_cast<const char*>(items.Data), items.Size * sizeof(Item)});
}

}  // namespace

ImGuiHost::ImGuiHost(const Window& window, const gpu::Device& device, VkRenderPass pass, Density density)
    : device_(device), density_(density), context_(ImGui::CreateContext(), ImGui::DestroyContext) {
  ImGuiIO& io = ImGui::GetIO();
  io.IniFilename = nullptr;
  io.LogFilename = nullptr;
  io.ConfigDragClickToInputText = true;
  apply_theme(density.magnification);
  load_font();
  ImGui_ImplSDL2_InitForVulkan(window.handle());
  start_vulkan(pass);
}

ImGuiHost::~ImGuiHost() {
  device_.drain();
  ImGui_ImplVulkan_Shutdown();
  ImGui_ImplSDL2_Shutdown();
}

void ImGuiHost::load_font() {
  ImGuiIO& io = ImGui::GetIO();
  ImFontConfig config;
  config.SizePixels = std::round(kFontPixels * density_.total());
  config.PixelSnapH = true;
  config.OversampleH = 1;
  io.FontGlobalScale = 1 / density_.pixels_per_unit;
#ifdef PANELSCOPE_HAS_FONT
  // Latin, Greek and Cyrillic, for file names.
  static constexpr std::array<ImWchar, 5> kLetters{0x20, 0x17F, 0x370, 0x45F, 0};
  const std::string_view font = embedded_fonts().front().bytes;
  config.FontDataOwnedByAtlas = false;
  io.Fonts->AddFontFromMemoryTTF(const_cast<char*>(font.data()), static_cast<int>(font.size()),
                                 config.SizePixels, &config, kLetters.data());
#else
  config.SizePixels = std::round(13 * density_.total());
  io.Fonts->AddFontDefault(&config);
#endif
}

void ImGuiHost::start_vulkan(VkRenderPass pass) {
  const gpu::Device::Native& d = device_.native();
  constexpr std::uint32_t kMostTextures = 16;
  ImGui_ImplVulkan_InitInfo info{};
#if IMGUI_VERSION_NUM >= 19190
  info.ApiVersion = VK_API_VERSION_1_1;
  info.DescriptorPoolSize = kMostTextures;
#else
  const vk::DescriptorPoolSize textures(vk::DescriptorType::eCombinedImageSampler, kMostTextures);
  pool_ = vk::raii::DescriptorPool(
      d.device, {vk::DescriptorPoolCreateFlagBits::eFreeDescriptorSet, textures.descriptorCount, textures});
  info.DescriptorPool = *pool_;
#endif
  info.Instance = *d.instance;
  info.PhysicalDevice = *d.physical;
  info.Device = *d.device;
  info.QueueFamily = d.queue_family;
  info.Queue = *d.queue;
  // The back end uses these only to count its sets of vertex buffers.
  info.MinImageCount = kFramesInFlight;
  info.ImageCount = kFramesInFlight;
  info.CheckVkResultFn = throw_if_failed;
#if IMGUI_VERSION_NUM >= 19240
  info.PipelineInfoMain.RenderPass = pass;
  ImGui_ImplVulkan_Init(&info);
#elif IMGUI_VERSION_NUM >= 19030
  info.RenderPass = pass;
  ImGui_ImplVulkan_Init(&info);
#else
  ImGui_ImplVulkan_Init(&info, pass);
#endif
#if IMGUI_VERSION_NUM < 19000
  const vk::raii::CommandPool pool(d.device, {{}, d.queue_family});
  const vk::raii::CommandBuffers upload(d.device, {*pool, vk::CommandBufferLevel::ePrimary, 1});
  upload.front().begin({vk::CommandBufferUsageFlagBits::eOneTimeSubmit});
  ImGui_ImplVulkan_CreateFontsTexture(*upload.front());
  upload.front().end();
  d.queue.submit(vk::SubmitInfo().setCommandBuffers(*upload.front()));
  device_.drain();
  ImGui_ImplVulkan_DestroyFontUploadObjects();
#endif
}

void ImGuiHost::handle(const SDL_Event& event) {
  // Before 1.87 there is no queue of events, and a key that is pressed and released between two frames is
  // lost.
  if (IMGUI_VERSION_NUM < 18700 && event.type == SDL_KEYUP) return releases_.push_back(event);
  ImGui_ImplSDL2_ProcessEvent(&event);
}

bool ImGuiHost::typing() const { return ImGui::GetIO().WantTextInput; }

void ImGuiHost::build(Size drawable, const std::function<void()>& views) {
  ImGui_ImplVulkan_NewFrame();
  ImGui_ImplSDL2_NewFrame();
  // While the window is being resized, the swapchain may differ from what SDL last heard.
  ImGuiIO& io = ImGui::GetIO();
  const float ratio = density_.pixels_per_unit;
  io.DisplaySize = {drawable.width / ratio, drawable.height / ratio};
  io.DisplayFramebufferScale = {ratio, ratio};
  // Before 1.92 the back end subtracts the window's place from the mouse's, and SDL may have that place
  // wrong.
  if (SDL_GetMouseFocus() != nullptr) {
    SDL_Point mouse{};
    SDL_GetMouseState(&mouse.x, &mouse.y);
#if IMGUI_VERSION_NUM < 18700
    io.MousePos = ImVec2(mouse.x, mouse.y);
#else
    io.AddMousePosEvent(mouse.x, mouse.y);
#endif
  }
  ImGui::NewFrame();
  views();
  ImGui::Render();
  for (const SDL_Event& release : std::exchange(releases_, {})) ImGui_ImplSDL2_ProcessEvent(&release);
}

OverlayPrint ImGuiHost::print(Rect glass) const {
  const float ratio = density_.pixels_per_unit;
  OverlayPrint print;
  for (const ImDrawList* drawn : lists_of(*ImGui::GetDrawData())) {
    const ImDrawList& list = *drawn;
    ImVec2 low(FLT_MAX, FLT_MAX);
    ImVec2 high(-FLT_MAX, -FLT_MAX);
    for (const ImDrawVert& vertex : list.VtxBuffer) {
      low = {std::min(low.x, vertex.pos.x * ratio), std::min(low.y, vertex.pos.y * ratio)};
      high = {std::max(high.x, vertex.pos.x * ratio), std::max(high.y, vertex.pos.y * ratio)};
    }
    if (low.x < glass.right() && high.x > glass.x && low.y < glass.bottom() && high.y > glass.y)
      print.covers_glass = true;
    print.hash = (print.hash * 31 + hash_of(list.VtxBuffer)) * 31 + hash_of(list.CmdBuffer);
  }
  return print;
}

void ImGuiHost::draw(VkCommandBuffer commands) {
  ImGui_ImplVulkan_RenderDrawData(ImGui::GetDrawData(), commands);
}

}  // namespace panelscope::ui
