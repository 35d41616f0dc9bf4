# How the project's targets are made. A folder with a CMakeLists.txt is one target, and one layer.

include(${CMAKE_CURRENT_LIST_DIR}/units.cmake)

# The sources and headers in the current folder and below it, but for folders with a CMakeLists.txt of their own.
function(panelscope_folder_files result)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS *.cpp *.hpp)
  file(GLOB_RECURSE lists */CMakeLists.txt)
  list(REMOVE_ITEM lists ${CMAKE_CURRENT_SOURCE_DIR}/CMakeLists.txt)
  set(own ${files})
  foreach(list IN LISTS lists)
    cmake_path(GET list PARENT_PATH folder)
    foreach(file IN LISTS files)
      cmake_path(IS_PREFIX folder ${file} theirs)
      if(theirs)
        list(REMOVE_ITEM own ${file})
      endif()
    endforeach()
  endforeach()
  set(${result} ${own} PARENT_SCOPE)
endfunction()

# panelscope_library(NAME [PUBLIC targets...] [PRIVATE targets...]) makes panelscope::NAME of the current folder.
# Its headers may include those of the PUBLIC targets, and its sources those of the PRIVATE ones too.
function(panelscope_library name)
  cmake_parse_arguments(arg "" "" "SOURCES;PUBLIC;PRIVATE" ${ARGN})
  if(NOT arg_SOURCES)
    panelscope_folder_files(arg_SOURCES)
  endif()
  add_library(panelscope_${name} STATIC ${arg_SOURCES})
  add_library(panelscope::${name} ALIAS panelscope_${name})
  target_compile_features(panelscope_${name} PUBLIC cxx_std_20)
  target_include_directories(panelscope_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_link_libraries(panelscope_${name} PUBLIC ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
  # They go into the shared library too, which exports none of their symbols.
  set_target_properties(panelscope_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
  panelscope_enter(panelscope_${name})
endfunction()

# panelscope_headers(NAME files...) makes panelscope::NAME, a layer with nothing to compile.
function(panelscope_headers name)
  add_library(panelscope_${name} INTERFACE ${ARGN})
  add_library(panelscope::${name} ALIAS panelscope_${name})
  panelscope_enter(panelscope_${name})
endfunction()

# Compiles files into a target as `std::span<const EmbeddedFile> panelscope::<function>()`.
function(panelscope_embed target function)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp)
  set(script ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/embed.cmake)
  add_custom_command(OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} -DFUNCTION=${function} -DOUTPUT=${output} "-DFILES=${ARGN}" -P ${script}
    DEPENDS ${ARGN} ${script} VERBATIM)
  target_sources(${target} PRIVATE ${output})
  set_source_files_properties(${output} PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)
endfunction()
