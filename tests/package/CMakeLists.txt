panelscope_test(package SOURCES layers_test.cpp package_test.cpp)
target_compile_definitions(package_tests PRIVATE
  SOURCE_FOLDER="${PROJECT_SOURCE_DIR}" BUILD_FOLDER="${PROJECT_BINARY_DIR}")
add_dependencies(package_tests installable)

# The tests build these in a project of their own. Here they are held to the warnings and the linter.
foreach(name chips_only whole_panel)
  add_library(outside_${name} OBJECT outside/${name}.cpp)
  target_link_libraries(outside_${name} PRIVATE panelscope::chips panelscope::panelscope)
  panelscope_enter(outside_${name})
endforeach()
