find_package(nlohmann_json REQUIRED)

add_subdirectory(${PROJECT_SOURCE_DIR}/docs/examples stn)
panelscope_enter(stn_cosim)
add_subdirectory(${PROJECT_SOURCE_DIR}/docs/examples/firmware firmware)
panelscope_enter(display_test)

panelscope_test(examples
  SOURCES api_test.cpp check_command_test.cpp firmware_test.cpp stn_example_test.cpp
  LIBRARIES panelscope::panelscope panelscope::media nlohmann_json::nlohmann_json)
target_compile_definitions(examples_tests PRIVATE
  EXAMPLES_FOLDER="${PROJECT_SOURCE_DIR}/docs/examples" COSIM_PROGRAM="$<TARGET_FILE:stn_cosim>"
  FIRMWARE_PROGRAM="$<TARGET_FILE:display_test>")
add_dependencies(examples_tests panelscope stn_cosim display_test)
