find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

add_executable(panelscope
  bench.cpp
  capture.cpp
  check.cpp
  check_output.cpp
  chip.cpp
  diff.cpp
  difference_output.cpp
  frame_files.cpp
  list.cpp
  main.cpp
  measure.cpp
  output.cpp
  panel_options.cpp
  regress.cpp
  show.cpp
  trace.cpp
  tune.cpp
  view.cpp
)
target_link_libraries(panelscope PRIVATE panelscope::analysis panelscope::check panelscope::regress panelscope::ui CLI11::CLI11 nlohmann_json::nlohmann_json)
target_compile_definitions(panelscope PRIVATE PANELSCOPE_VERSION="${PROJECT_VERSION}")
# Nothing here is hot, and optimising CLI11 would take longer than any other step of the build.
target_compile_options(panelscope PRIVATE -O0)
set_target_properties(panelscope PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
