find_package(nlohmann_json REQUIRED)

panelscope_test(regress
  SOURCES
    comparison_test.cpp
    diff_command_test.cpp
    format2_test.cpp
    report_test.cpp
    suite_test.cpp
    update_test.cpp
  LIBRARIES panelscope::regress test_rig nlohmann_json::nlohmann_json)
target_compile_definitions(regress_tests PRIVATE PANELSCOPE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
add_dependencies(regress_tests panelscope)
