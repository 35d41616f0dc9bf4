find_package(nlohmann_json REQUIRED)

panelscope_test(ui
  SOURCES bench_test.cpp camera_test.cpp desktop.cpp feed_test.cpp files_test.cpp files_window_test.cpp
    inspection_test.cpp instruments_window_test.cpp line_breaks_test.cpp live_test.cpp pipe_test.cpp
    probe_window_test.cpp time_test.cpp trace_test.cpp window_test.cpp
  LIBRARIES panelscope::ui test_rig PkgConfig::sdl2 nlohmann_json::nlohmann_json)
add_dependencies(ui_tests panelscope)
