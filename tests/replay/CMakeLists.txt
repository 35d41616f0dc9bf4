find_package(nlohmann_json REQUIRED)

panelscope_test(replay
  SOURCES bus_test.cpp commands_test.cpp discovery_test.cpp odd_traces_test.cpp pins_test.cpp placement_test.cpp
  LIBRARIES panelscope::replay panelscope::media test_rig nlohmann_json::nlohmann_json)
target_compile_definitions(replay_tests PRIVATE PANELSCOPE_CASES="${CMAKE_CURRENT_SOURCE_DIR}/cases/make.py")
add_dependencies(replay_tests panelscope)
