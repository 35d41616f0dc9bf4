find_package(nlohmann_json REQUIRED)

panelscope_test(replay
  SOURCES commands_test.cpp odd_traces_test.cpp pins_test.cpp
  LIBRARIES panelscope::replay panelscope::media test_rig nlohmann_json::nlohmann_json)
add_dependencies(replay_tests panelscope)
