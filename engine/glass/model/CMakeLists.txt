file(GLOB shared_with_cpp ${PROJECT_SOURCE_DIR}/shaders/interface/*.glsl ${PROJECT_SOURCE_DIR}/shaders/physics/*.glsl)
panelscope_headers(shaders ${shared_with_cpp})

panelscope_library(glass_model PUBLIC panelscope::modules panelscope::shaders)
