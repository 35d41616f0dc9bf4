panelscope_library(vulkan PUBLIC panelscope::glass Vulkan::Vulkan)

find_program(GLSLC glslc REQUIRED)
foreach(pass active active_columns active_regular copy_floor flicker line_sums partial_sums passive passive_columns view)
  set(source ${PROJECT_SOURCE_DIR}/shaders/passes/${pass}.comp)
  set(spirv ${CMAKE_CURRENT_BINARY_DIR}/${pass}.spv)
  add_custom_command(OUTPUT ${spirv}
    COMMAND ${GLSLC} --target-env=vulkan1.1 -O -Werror -MD -MF ${spirv}.d -o ${spirv} ${source}
    DEPENDS ${source} DEPFILE ${spirv}.d VERBATIM)
  list(APPEND shaders ${spirv})
endforeach()
panelscope_embed(panelscope_vulkan embedded_shaders ${shaders})
