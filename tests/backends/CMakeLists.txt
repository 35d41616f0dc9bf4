find_package(nlohmann_json REQUIRED)

panelscope_test(backends
  SOURCES agreement_test.cpp choice_test.cpp workers_test.cpp
  LIBRARIES panelscope::cpu test_rig nlohmann_json::nlohmann_json)
add_dependencies(backends_tests panelscope)
