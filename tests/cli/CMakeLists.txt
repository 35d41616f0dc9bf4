find_package(nlohmann_json REQUIRED)

panelscope_test(cli
  SOURCES
    capture_test.cpp
    commands_test.cpp
    fit_test.cpp
    init_test.cpp
    measure_test.cpp
    messages_test.cpp
    outputs_test.cpp
    settling_test.cpp
    streams_test.cpp
  LIBRARIES panelscope::media nlohmann_json::nlohmann_json)
add_dependencies(cli_tests panelscope)
target_compile_definitions(cli_tests PRIVATE PACKAGE_FOLDER="${PROJECT_SOURCE_DIR}/engine/package"
  EXAMPLE_DRIVER="${PROJECT_SOURCE_DIR}/docs/examples/firmware/display.c")
