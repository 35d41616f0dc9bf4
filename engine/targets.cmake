# The two kinds of target that the project is made of.

# panelscope_library(NAME SOURCES files... [PUBLIC targets...] [PRIVATE targets...])
function(panelscope_library name)
  cmake_parse_arguments(arg "" "" "SOURCES;PUBLIC;PRIVATE" ${ARGN})
  add_library(panelscope_${name} STATIC ${arg_SOURCES})
  add_library(panelscope::${name} ALIAS panelscope_${name})
  target_compile_features(panelscope_${name} PUBLIC cxx_std_20)
  target_include_directories(panelscope_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_link_libraries(panelscope_${name} PUBLIC ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
  # Library headers take longer to parse than the code that uses them, so a target is one unit.
  set_target_properties(panelscope_${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  # They go into the shared library too, which exports none of their symbols.
  set_target_properties(panelscope_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
endfunction()

# Compiles files into a target as `std::span<const EmbeddedFile> panelscope::<function>()`.
function(panelscope_embed target function)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp)
  set(script ${PROJECT_SOURCE_DIR}/engine/base/embed.cmake)
  add_custom_command(OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} -DFUNCTION=${function} -DOUTPUT=${output} "-DFILES=${ARGN}" -P ${script}
    DEPENDS ${ARGN} ${script} VERBATIM)
  target_sources(${target} PRIVATE ${output})
  set_source_files_properties(${output} PROPERTIES
    SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -Wno-overlength-strings)
endfunction()
