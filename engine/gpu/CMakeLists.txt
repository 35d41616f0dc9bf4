find_package(Vulkan REQUIRED)

panelscope_library(gpu SOURCES buffer.cpp compute.cpp device.cpp PUBLIC Vulkan::Vulkan panelscope::base)
