find_package(Vulkan REQUIRED)

panelscope_library(gpu PUBLIC Vulkan::Vulkan panelscope::base)
