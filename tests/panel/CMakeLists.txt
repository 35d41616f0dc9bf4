find_package(nlohmann_json REQUIRED)

panelscope_test(panel
  SOURCES builtin_test.cpp limits_test.cpp panel_file_test.cpp pin_names_test.cpp
  LIBRARIES test_rig nlohmann_json::nlohmann_json)
add_dependencies(panel_tests panelscope)
