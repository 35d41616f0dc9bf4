add_subdirectory(model)
add_subdirectory(reference)

panelscope_library(glass PUBLIC panelscope::glass_model)

add_subdirectory(cpu)
add_subdirectory(vulkan)
